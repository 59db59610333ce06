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

/** @returns {never} */
const refuse = () => {
  throw new Error();
};
/** @param {string | null} text */
function refusing(text) {
  if (text === null) refuse();
  text; //: string
}

/** @type {(() => void) & { calls: number }} */
const counted = () => {};
Object.defineProperty(counted, "calls", { value: 0 });

/**
 * @template [P={}]
 * @typedef {{ props: P }} Element
 */
/** @param {Element} element */
const propsOf = (element) => element.props;
propsOf({ props: 1 }); //: any

/**
 * @typedef {"a" | "b"} Group
 * @type {{ group: Group }}
 */
const grouped = { group: "a" };
grouped.group; //: Group

/** @typedef {{ type: "a", a: 1 } | { type: "b", b: 1 }} Tagged */
/** @param {Tagged} node */
function visit(node, parent = null) {
  parent; //: null
  const { type } = /** @type {{ type: "a" | "b" }} */ (node);
  if (type === "a") {
    node; //: { type: "a"; a: 1; }
  }
}
