/** @typedef {{ id: number, name?: string }} User */

/**
 * @template T
 * @param {T[]} items
 * @returns {T | undefined}
 */
function first(items) { return items[0]; }

class Counter {
  constructor() {
    this.count = 0;
    /** @type {User | null} */
    this.owner = null;
  }
}

first([new Counter()])?.count; //: number | undefined
new Counter().owner.id; //! TS2531
/** @type {User} */ (JSON.parse("")).name; //: string | undefined

/** @type {(text: string) => void} */
function typedWhole(text) {
  text; //: string
}
