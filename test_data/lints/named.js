// with type-mismatch-operation
// with unsafe-formatting-methods
export class Counter {
  start() {
    this.count = 0;
    this.label = "";
  }
  step(keys) {
    this.count++; // warn type-mismatch-operation
    this.label.trim(); // warn unsafe-formatting-methods
    Object.keys(keys).sort((a, b) => a - b); // warn type-mismatch-operation
  }
}
