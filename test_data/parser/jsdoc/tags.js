/** No tags: a@type.example, `a @type {T}`, {@link f}. @unknown {T} */
/**
 * @param {string} a it's prose
 * @arg [b = 1] {number}
 * @param {T} c[].d - more
 * @param {T} [e=not code]
 * @return {a is T}
 */
/** @typedef {Object} A.B
 * @prop {T} [a]
 * @property {U} b-c
 * @template {V} T, const U, [W=string] prose */
/** @callback F
 * @this {T}
 * @param {U} a
 * @returns {V}
 * @param {W} other */
/** @overload @param {T} a @overload @returns {U} */
/** @import A, { B as C }
 *   from "a" */
/** @type T @satisfies {U} @enum {V} */
/** @augments A<T> @implements {B} @class @private @readonly */
