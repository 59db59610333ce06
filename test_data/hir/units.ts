import first, { second as renamed } from "./m";
export * from "./all";
export { renamed as out };
export function overloaded(a: 1): void;
export function overloaded(a) {}
overloaded.extra = () => 1;
export const table: { run(): void } = { run() {}, list: [() => 2] } as Table, simple: Table = wrap(() => 3);
@sealed
export default abstract class Shape<T> extends Base<T> implements Sized {
  static #count = 0;
  handler = () => this;
  declare ambient: T;
  constructor(private readonly size: number, plain?: T) { super(); }
  abstract area(): number;
  get [key]() { return #count in this; }
  static {}
}
namespace Outer.Inner { export const enum Flag { On = 1 } }
declare namespace Ambient { const implicit: 1; }
