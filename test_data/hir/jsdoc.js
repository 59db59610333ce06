/** @import { Base } from "./base" */
/**
 * @template T
 * @typedef {Object} Options
 * @property {T} value
 * @property {Object} [nested]
 * @property {?String} nested.name
 */
/**
 * @callback Listener
 * @param {*} event
 * @param {...number} rest
 * @returns {void}
 */

/**
 * @template {string} K, [V=K]
 * @this {Window}
 * @param {K} key
 * @param {Object[]} rows
 * @param {V=} rows[].cell
 * @param {Object<string, V>} [pattern]
 * @param {...boolean} flags
 * @returns {Promise}
 */
export const load = (key, rows, { a }, /** @type {1} */ inline, ...flags) => {
  /** @typedef {function(this: K, number=): V} Local */
  return /** @type {Local} */ (/** @type {const} */ ([key]));
};

/**
 * @overload
 * @param {string} a
 * @returns {string}
 */
/** @type {Listener} */
function listen(a) {}

/** @enum {number} */
const Color = { /** @type {1} */ red: 1 };

/**
 * @template T
 * @extends {Base<T>}
 * @implements {Sized}
 */
class Box extends Base {
  /** @type {T} @readonly */
  field;
  /** @private */
  constructor() {
    /** @type {T[]} */
    this.items = [];
    /** @type {number} */
    this.later;
    () => { this.fromArrow = 1; };
  }
}

/** @satisfies {Options<1>} */
export default { value: 1 };

/**
 * @typedef {Object} Qualified
 * @property {boolean} [Qualified.first=true]
 * @property {string} second
 */
