// What a getter or a method has just been tested for is not found absent by the next call.
export class Shelf {
  constructor(store) { this.store = store; }
  get current() { return this.store.count() === 0 ? null : this.store.first(); }
  title() { return this.current !== null ? this.current.title : ""; }
}
