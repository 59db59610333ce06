// "noUncheckedIndexedAccess": true
declare function unseen(items: string[]): void;

function lengths(a: string[], text: string) {
  if (2 > a.length) return;
  a[1]; //: default string | undefined, deep string
  a[2]; //: string | undefined
  a.map(Number).at(-2); //: default number | undefined, deep number
  a.filter(Boolean)[0]; //: string | undefined
  a.shift(); //: default string | undefined, deep string
  a[a.length - 1]; //: default string | undefined, deep string
  a[1]; //: string | undefined
  unseen(a);
  a[0]; //: string | undefined
  a.push("");
  const [head] = a;
  head; //: default string | undefined, deep string
  text.split(",")[0]; //: default string | undefined, deep string
  text.split("")[0]; //: string | undefined
  if (text !== "") text[0]; //: default string | undefined, deep string
}
function aliased(a: string[]) {
  const count = a.length, isEmpty = a.length === 0;
  if (count > 1) a[1]; //: default string | undefined, deep string
  if (!isEmpty) a.pop(); //: default string | undefined, deep string
  if (!isEmpty) a[0]; //: string | undefined
}
function counted(a: string[], given: number) {
  for (let i = a.length - 1; i >= 0; i--) {
    a[i]; //: default string | undefined, deep string
  }
  for (let i = 1, n = a.length; i < n - 1; i += 2) {
    [a[i - 1], a[i + 1]]; //: default (string | undefined)[], deep string[]
    a[i + 2]; //: string | undefined
  }
  for (let i = 0; i <= a.length; i++) {
    a[i]; //: string | undefined
  }
  if (given < a.length) a[given]; //: string | undefined
  const found = a.indexOf("");
  if (found !== -1) a[found]; //: default string | undefined, deep string
}
function keyed(a: (string | null)[], i: number) {
  if (!a[i]) return;
  a[i]; //: default string | null | undefined, deep string
  i++;
  a[i]; //: string | null | undefined
  if (!a[0]) return;
  a.reverse();
  a[0]; //: default string, deep string | null
}
function maps(groups: Map<string, number[]>, loose: Map<string, 1 | undefined>, key: string) {
  if (!groups.has(key)) groups.set(key, []);
  groups.get(key); //: default number[] | undefined, deep number[]
  if (loose.has(key)) loose.get(key); //: 1 | undefined
  key += "s";
  groups.get(key); //: number[] | undefined
}
function tuples(pair: [string, number]) {
  pair.shift();
  pair[0]; //: default string, deep string | number
  pair[1]; //: default number, deep string | number | undefined
  pair.length; //: default 2, deep number
}
function laterWrites(stack: { up?: string }[]) {
  if (stack.length === 0) return;
  let top = stack.pop();
  top.up; //! default TS18048
  top = undefined;
}

function ownLength(a: string[], found: { type: string }[]) {
  if (a.length > a.length - 1) a[0]; //: string | undefined
  if (found[0]?.type === "x") found.pop(); //: default { type: string; } | undefined, deep { type: string; }
}
function offsets(a: string[]) {
  const last = a.length - 1;
  if (last > 0) a[1]; //: default string | undefined, deep string
  if (a.length - 1 >= 0) a[0]; //: default string | undefined, deep string
  if (last >= 0) a[1]; //: string | undefined
}
