/** @type {*} @type {?} @type {*=} @type {?T=} */
/** @type {T?|!U|V!} @type {...T[]} */
/** @type {Object.<string, Array.<*>>} */
/** @type {function(this:T, ?, ...U): V} */
/** @type {[T?, (a?: U) => V]} */
/** @type {T extends U ? V : import("a").W} */
/**
 * @type {{
 *   a: *,
 *   b:
 *     | T
 * }}
 */
/** @param {Array<{a}} a @param {T b @returns {U} */
