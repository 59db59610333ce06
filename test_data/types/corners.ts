type Plain = string | number | null | undefined;
declare function isPlain(value: unknown): value is Plain;
type Shape = { kind: "dot" } | { kind: "line"; length: number };

function leftOfUnknown(value: unknown) {
  if (isPlain(value)) return;
  value; //: {}
  Object.values(value); //: any[]
}
function ofAny(loose: any) {
  if (typeof loose.size === "number") loose.size; //: any
  if (typeof loose["id"] === "number") loose["id"]; //: number
}
function copiedTag(holder: { shape: Shape }) {
  const kind = holder.shape.kind;
  if (kind === "line") holder.shape.length;
}
function copiedCall(source?: { next(): number }) {
  const next = source?.next();
  if (next) source.next(); //! TS18048
}

declare const codes: { text: 2 };
declare const byCode: { [codes.text]: string };
declare function read<K extends keyof typeof byCode>(code: K): (typeof byCode)[K];
read(2); //: string

namespace Escape {
  export const START = "<";
}
const opening = `${Escape.START}b`;
opening; //: "<b"

class Base {
  size() { return 1; }
}
class Derived extends Base {
  size(this: Derived & { extra: true }) { return super.size(); }
}

declare function freeze<T extends { [key: string]: U }, U extends string | number>(value: T): Readonly<T>;
freeze({ speed: 1 }) satisfies { speed: number }; //: Readonly<{ speed: 1; }>

declare function keep<T extends object>(all: T, test: <K extends keyof T>(value: T[K], key: K) => boolean): T;
function kept<T extends object>(all: T) {
  return keep(all, (value, key) => key !== value);
}

declare const handlers: ((event: { kind: "a" }) => void) | ((event: { kind: "b" }) => void);
declare const anything: any;
handlers(anything);
declare const hook: Function | ((step: number) => string);
hook(1); //: any

type Steps<T extends unknown[]> = T extends [] ? [] : T extends [infer Only] ? [() => Only] : never;
function run<T extends any[]>(steps: Steps<T>, at: number) {
  const step = steps[at];
  step();
}

interface Component<P> { (props: P): null; label?: string }
declare function memo<P extends object>(component: Component<P>, same?: (props: P) => boolean): Component<P>;
declare function memo<C>(component: C, same?: (props: any) => boolean): C;
Late({ item: { id: "" } }); //! TS2454
var Late = memo(<T extends { id: string }>(props: { item: T }) => null, (props) => !props.item);

declare const printed: ({ a: 1 } & { b: 1 }) | { pick<T extends string = "">(value: T): T };
printed; //: { pick<T extends string = "">(value: T): T; } | ({ a: 1; } & { b: 1; })

declare function load(request: { id: string }): "plain";
declare function load(request: { id: string; early: true }): "early";
declare const request: { id: string };
load({ ...request, early: true }); //: "early"

function present<S extends { tags?: string[] }>(tags: S["tags"]) {
  tags!.length; //: number
}

type Packed<T> = T extends Record<string, 1> ? { fields: T } : T extends readonly { id: 1 }[] ? T[number] : T;
function packed<T extends Record<string, 1> | { fields: unknown }>(value: Packed<T>): { fields: unknown } {
  return value;
}

function visit({ kind, child = { of: kind } }: { kind: string; child?: { of: string } }) {}
function drag({ pointer: { capture = true } = {} }) {
  capture; //: boolean
}

function joined(values: string[] | number[]) {
  if (values.every((value) => typeof value === "string")) {
    values; //: string[]
  }
}

declare function ok(value: unknown): asserts value;
function asserted(id: string | null) {
  ok(id?.trim());
  id; //: string | null
}

function notAnObject(value: unknown) {
  if (typeof value !== "object") {
    value; //: {} | undefined
  }
}

function* chunks(all: string[]): Generator<string> | AsyncGenerator<string> {
  yield* all;
}

type Hexes = `0x${string}` | readonly Hexes[];
const hexes: Hexes = [["0x0"], "0x1"];

declare function decrypt(algorithm: { name: string } | { name: string; rounds: number }): void;
decrypt({ name: "aes", rounds: "many" }); //! TS2322

interface Formatting extends Partial<{ [option: string]: unknown; width: number }> {}
declare const unspecified: object;
const formatting: Formatting = unspecified;

declare const app: any;
app.mixin({
  created() {
    this.provided; //: any
  },
});

interface Fault { message: string }
interface Abort extends Fault { readonly message: string; code: number }
declare const faults: [Fault, Abort];
(faults.length ? faults[0] : faults[1]); //: Abort | Fault

type Letter = { kind: "a"; a: 1 } | { kind: "b"; b: 1 };
declare function isA(kind: string): kind is "a";
function letter(value: Letter) {
  if (isA(value.kind)) {
    value; //: Letter
  }
}

function annotate(notes?: { title?: string }) {
  if (!notes) return;
  const move = (from: keyof typeof notes) => {};
  move("title");
}

interface Plugin { update(event: { status: number }): void }
class Strategy {
  static readonly plugin: Plugin = {
    update({ status }) {
      status; //: number
    },
  };
}

interface Local { remote: false; data: 1 }
interface Remote { remote: true; data: 2; url: string }
declare const picked: { id: 1 } & (Pick<Local, "remote"> | Pick<Remote, "remote" | "url">);
(picked.id ? picked : null)!.remote; //: boolean

type Leaf = "" & { brand: 1 };
function leaf(key: string, marker: Leaf) {
  if (key === marker) {
    key; //: Leaf
  }
}
