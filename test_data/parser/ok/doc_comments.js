// outside
/** first */ /** second */
export function f(/** param */ a) {}
let /** declarator */ a = /** arrow */ (b, c) => d, e = /** cast */ (f, g).h;
/** statement */ /** cast */ (a).b = /** function */ function () {};
class A { /** member */ static a }
x = { /** member */ a: /** nobody's */ 1 };
/** the file's */
