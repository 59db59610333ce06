type Basics = [null, undefined, -1, `a${string}`, unique symbol, readonly A.B<this>[], keyof T["k"]];
type Tuples = [first: 1, second?: 2, ...rest: 3[]] | ([4?] & {});
type Queries = typeof a.b<T> | import("m").A<1> | typeof import("m");
type Mapped<T> = { -readonly [K in keyof T as K]+?: T[K] };
type Infers<T> = T extends [infer U extends U[], infer U] ? U : U;
interface Members<in out T, const U extends T = T> extends Base<T> {
  readonly property?: T;
  method?<V>(this: V, value: V, ...rest: (typeof value)[]): value is U;
  get accessor(): T;
  [key: string]: T;
  (value: T): asserts value;
  new (): abstract new () => T;
}
