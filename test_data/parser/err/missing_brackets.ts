f(a, b
const c = 1;
const d = { e: 1
const g = 2;
class A {
  m() {
    if (h) {
  }
  private n() {}
}
interface I { a: T
export function done() {}
