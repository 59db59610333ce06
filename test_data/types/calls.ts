declare function pipe<A, B, C>(f: (a: A) => B, g: (b: B) => C): (a: A) => C;
declare function wrap<T>(value: T): T[];
declare function parse(text: string): number;
declare function parse(texts: string[]): number[];
declare function tuple<const T extends readonly unknown[]>(...items: T): T;
declare function tag<T>(texts: TemplateStringsArray, value: T): T;
declare function keep<T>(value: T, other: NoInfer<T>): T;
class Stack<T> {
  constructor(public items: T[]) {}
  add(item: T) { return this; }
}
class Named extends Stack<string> { name = ""; }

["a"].map((text) => text.length); //: number[]
new Map([["a", 1]]).get("a"); //: number | undefined
pipe(wrap, wrap); //: <T>(a: T) => T[][]
parse(["1"]); //: number[]
parse(1); //! TS2769
tuple(1, "a"); //: readonly [1, "a"]
tag`${new Stack([1])}`; //: Stack<number>
keep("a" as "a" | "b", "c"); //! TS2345
new Named([]).add("").name; //: string

async function waiting(promise: Promise<Promise<string>>) {
  await Promise.all([promise, 1]); //: [string, number]
}
function* counting() {
  yield 1;
  return "done";
}
counting(); //: Generator<number, string, unknown>
[...counting(), ...new Set([null])]; //: (number | null)[]

declare function pick<A, B, C = B>(a: A, cases: { none: () => B; some: (a: A) => C }): B | C;
declare function build<K extends string>(): "named";
declare function build<K>(): "other";
declare function lazily<T>(make: () => T): T;
declare const anything: any;

pick(1, { none: () => null, some: wrap }); //: number[] | null
build<1>(); //: "other"
new Stack(anything).items; //: unknown[]
const measure: (text: string) => void = lazily(() => {
  return (text) => {
    text; //: string
  };
});
class Defaults {
  constructor(public first = "", public second: number) {}
}
new Defaults(undefined, 1).first; //: string
