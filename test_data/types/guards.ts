class Cat { purr() {} isOld(): this is { age: number } { return true; } }
class Dog { bark() {} }
type Shape = { kind: "dot" } | { kind: "line"; length: number } | { kind: "box"; side: number };
enum Mode { Off, On, Auto }
declare function assertText(value: unknown): asserts value is string;
declare function assert(condition: unknown): asserts condition;
const isNumber = (value: string | number) => typeof value === "number";

function primitives(x: string | number | string[] | null) {
  if (typeof x === "object") x; //: string[] | null
  if (Array.isArray(x)) x; //: string[]
  if (x) x; //: string | number | string[]
  if (x == undefined) x; //: null
  if (x === 3) x; //: 3
}
function classes(pet: Cat | Dog) {
  if (pet instanceof Cat) pet; //: Cat
  if (!("purr" in pet)) pet; //: Dog
  else if (pet.isOld()) pet.age; //: number
}
function discriminants(shape: Shape, maybe?: Shape) {
  if (maybe?.kind === "line") maybe.length; //: number
  const { kind } = shape;
  if (kind === "box") shape.side; //: number
  const isDot = shape.kind === "dot";
  if (!isDot) shape.kind; //: "box" | "line"
  switch (true) {
    case shape.kind === "dot": return;
    case shape.kind === "box": return;
    default: shape.length; //: number
  }
}
function correlated({ ok, value }: { ok: true; value: string } | { ok: false; value: null }) {
  if (ok) value; //: string
}
function enums(mode: Mode) {
  if (mode) mode; //: Mode.On | Mode.Auto
  switch (mode) {
    case Mode.Off: case Mode.On: case Mode.Auto: return;
  }
  mode; //: never
}
function predicates(a: unknown, b: string | null, c: string | number) {
  assertText(a);
  assert(b !== null);
  [a, b]; //: string[]
  if (!isNumber(c)) c; //: string
  [1, null].filter((item) => item !== null); //: number[]
}
function parameters<T, U extends string | undefined>(t: T, u: U, x: unknown) {
  if (typeof t === "string") t; //: T & string
  if (u) u.length; //: number
  if (typeof x === "object" && x !== null && "id" in x) x.id; //: unknown
}

declare const store: { size: number } | undefined;
const hasStore = store !== undefined;
function outerCondition() {
  if (hasStore) store.size; //: number
}
