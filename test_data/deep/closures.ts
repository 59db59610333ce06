declare function listen(handler: () => void): void;
declare function emit(): void;
let current: string | null = null;
function reset() { current = null; }

function stored(text: string | null) {
  if (!text) return;
  emit();
  text; //: string
  listen(() => { text = null; });
  text = "";
  emit();
  text; //: default string, deep string | null
}
function* suspended(local: string | null) {
  if (!current || !local) return;
  yield;
  current; //: default string, deep string | null
  local; //: string
}
function atOnce(o: { a?: string; b?: string }) {
  if (!o.a || !o.b) return;
  [1, 2].forEach(() => {
    o.a; //: default string | undefined, deep string
    o.b; //: string | undefined
    o.b = undefined;
  });
  listen(() => {
    o.a; //: string | undefined
  });
}
class Deferred {
  resolve: (value: number) => void; //! default TS2564
  promise: Promise<number>;
  constructor() {
    this.promise = new Promise((resolve) => { this.resolve = resolve; });
  }
}
function sometimes(flag: boolean) {
  let done: () => void;
  new Promise<void>((resolve) => { if (flag) done = resolve; });
  done(); //! TS2454
}
function early() {
  let name: string;
  function greet() { return name.length; } //! deep TS2454
  function guarded() { return name ? name.length : 0; }
  function twice() { greet(); }
  listen(() => name.length);
  guarded();
  twice();
  name = "";
}
function show() { return banner.length; } //! deep TS2448
show();
const banner = "";
