// One loop stores null under a key, and another reads every key's entry.
export class Bindings {
  slots = {};
  release(gone) { for (const key in this.slots) if (this.slots[key] === gone) this.slots[key] = null; }
  ids() {
    const ids = [];
    let count = 0;
    for (const key in this.slots) ids[count++] = this.slots[key].id; // crashes
    return ids;
  }
}
