// The names that types are printed by, and the keys that they are known by.

type Names = string[];
type Pair<T> = readonly [T, T];
type Registry = Map<string, number>;
type Tree = (number | Tree)[];
declare const named: { names: Names; pair: Pair<1>; registry: Registry; tree: Tree; items: Iterable<number> };
named.names; //: Names
named.pair; //: Pair<1>
named.registry; //: Registry
named.tree[0]; //: number | Tree
named.items; //: Iterable<number>

type Frame<T> = { value: T };
function local<T>(value: T) {
  type Own = Frame<T>;
  const frame: Own = { value };
  frame; //: Frame<T>
}

enum Signal { Start = 0, Push = 1, End = 0 }
Signal.End; //: Signal.Start

enum Method { Get = "get", Put = "put" }
interface Bodies { [Method.Get]: undefined; [Method.Put]: string }
declare const method: keyof Bodies;
method; //: Method
const codes = { [Method.Put]: 201 };
declare const coded: keyof typeof codes;
coded; //: Method.Put

const ALL_OF = "allOf";
function merge(schema: { allOf?: string[]; put?: string }) {
  if (schema[ALL_OF]) {
    schema.allOf; //: string[]
  }
  if (schema.put) {
    schema[Method.Put]; //: string
  }
}

const headers = { id: "id" } as const;
function header(all: { id?: string }) {
  if (all[headers.id]) {
    all[headers.id]; //: string | undefined
  }
}

declare const scores: { [name: string]: number };
scores["toString"]; //: number

function entries(list: { size: number }[]) {
  let at: keyof typeof list;
  for (at in list) {
    list[at].size; //: number
  }
}
