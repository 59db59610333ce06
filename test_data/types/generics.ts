// Values whose types are still generic: what they fit, and what is inferred from them.

function bytes<T extends { data: any }>(data: T["data"]) {
  if (data) {
    data.byteLength; //: any
  }
}

type Extras<V> = V extends string ? [text?: V] : [value: V];
declare function forward<V>(...extras: Extras<V>): void;
function relay<V>(...args: [first: 1, ...extras: Extras<V>] | [first: 2, ...extras: Extras<V>]) {
  const [, ...extras] = args;
  forward<V>(...extras);
}

interface Handle<T> { held: T }
type Wrapped<T> = T extends string ? never : Handle<T>;
type Unwrapped<T> = T extends Wrapped<infer U> | Handle<infer U> ? U : never;
function unwrap<T>(value: Unwrapped<Handle<T>>): T {
  return value;
}

function fill<T extends number[] | string[]>(out: T | undefined, spare: T) {
  out ??= spare;
  out.length; //: number
}

interface Settings { size: number; name: string }
function apply<K extends keyof Settings>(target: Settings, key: K, options: Partial<Settings>) {
  const value = options[key];
  if (value !== undefined) target[key] = value;
  target[key] = value; //! TS2322
}

function tagged<T extends { id: number }>(state: T): T & ({ ok: true } | { ok: false }) {
  return { id: state.id, ok: true };
}

function later<F extends (...args: Parameters<F>) => void>(run: F, ...args: Parameters<F>) {
  run(...args);
}

declare function gather<Items extends readonly string[]>(...items: Items): Items;
function regather<const Items extends readonly string[]>(...items: Items) {
  gather(...items);
}

function keys<T>(object: T) {
  for (const key in object) {
    object; //: T
  }
}

declare function isDictionary(value: unknown): value is Record<string, unknown>;
function lookup<T>(value: T & object) {
  if (isDictionary(value)) {
    value.anything; //: unknown
  }
}

interface Slot<T> { value?: T }
declare function nested<T extends { z: 1 }>(): Slot<T>;
declare function around<A extends object = {}>(options: { slot: Slot<A[keyof A]> }): A;
around({ slot: nested() });

interface Schema<T, In = T> { parse(input: In): T }
declare function oneOf<const T>(values: readonly [T, ...T[]]): Schema<T>;
declare function named<T>(schema: Schema<T>): Schema<T>;
const sizes = { size: named(oneOf(["s", "m"])) } satisfies Record<string, Schema<unknown>>;
sizes.size; //: Schema<"m" | "s", "m" | "s">

// Going round this cycle more than once would make `Stores` invariant.
interface Transaction<Stores extends string[]> {
  names: Stores;
  only: Stores[1] extends undefined ? Store<Stores, Stores[0]> : undefined;
}
interface Store<Stores extends string[], Name extends string> {
  transaction: Transaction<Stores>;
  rename: (name: Name) => Name;
}
declare const single: Store<[string], string>;
const general: Store<string[], string> = single;
const renamed: Store<[string], "a"> = single; //! TS2322

interface Link { next: this | null }
interface Text extends Link { text: string }
interface Gap extends Link { size: number }
declare function append<N extends Link>(list: { last: N }, node: N): void;
function build<S>(list: { last: Gap | (S extends never ? never : Text) }, text: Text) {
  append(list, text);
}

declare global {
  interface ClassMethodDecoratorContext<This, Value = unknown> { access: { get(object: This): Value } }
}
declare function guarded<T>(key: (this: T) => unknown): (method: (this: T) => void, context: ClassMethodDecoratorContext<T>) => void;
class Page {
  browser = 1;
  @guarded(function () {
    this.browser; //: number
  })
  close() {}
}

type Notice<T> = Readonly<{ method: string; params: Readonly<{ result: T }> }>;
declare function resultOf<T>(notice: Notice<T>): T;
function receive<U>(notice: Notice<U>) {
  resultOf(notice); //: U
}

type Metric = { name: "shift"; score: number } | { name: "paint"; time: number };
declare function bind<N extends Metric["name"]>(report: (metric: Extract<Metric, { name: N }>) => void, metric: Extract<Metric, { name: N }>): N;
declare const shift: Extract<Metric, { name: "shift" }>;
bind((metric: typeof shift) => {}, shift); //: "shift"

type SameKeys<Out, In extends Out> = In & { [Key in Exclude<keyof In, keyof Out>]: never };
declare function bundle<T extends { write?: boolean }>(options: SameKeys<{ write?: boolean }, T>): T["write"];
bundle({ write: false }); //: false

declare function renameKeys<K extends PropertyKey>(object: Record<K, unknown>): K;
function lowered<T extends Record<string, unknown>>(object: T) {
  renameKeys(object); //: string
}

// Of the two candidates for `Data`, only one takes them both.
interface Owned { data: { owner: string } }
interface Raw { bytes: number[] }
interface Buffered extends Raw { offset: number }
declare function decoded<Data>(accounts: { data: Raw | Data }[]): Data;
declare const accounts: (Owned | { data: Buffered })[];
decoded(accounts); //: { owner: string; }

// The inner closure is expected to be what was inferred from it.
declare function useState<S>(initial: S | (() => S)): [S];
function tooltip() {
  const [attach] = useState(() => {
    return (element: string | null) => {
      element?.trim();
    };
  });
  attach; //: (element: string | null) => void
}

declare const STARTED: unique symbol;
declare function startWith<A extends unknown[]>(...values: A): A;
startWith(STARTED); //: [typeof STARTED]
