declare function flip(): boolean;
declare function fail(): never;

function loops() {
  let x: string | number | boolean | null = null;
  while (flip()) {
    x; //: string | number | null
    x = x === null ? "" : 1;
  }
  outer: for (;;) {
    for (;;) {
      x = true;
      if (flip()) break outer;
    }
  }
  x; //: true
}
function exceptions() {
  let x: 0 | 1 | 2 = 0;
  try {
    x = 1;
    flip();
  } catch {
    x; //: 0 | 1
    x = 2;
  } finally {
    x; //: 0 | 1 | 2
  }
  x; //: 1 | 2
}
function paths(o: { a?: { b: string | null } }, all: Record<string, string | null>, key: string) {
  if (!o.a?.b) fail();
  o["a"].b; //: string
  o.a = { b: "" };
  o.a.b; //: string | null
  all[key] ??= "";
  all[key]; //: string
}
function closures(kept: string | null, lost: string | null) {
  if (kept === null || lost === null) return;
  flip() && (() => {
    kept; //: string
    lost; //: string | null
  });
  (() => { lost = null; })();
  lost; //: null
}
function evolving() {
  let x;
  const list = [];
  if (flip()) x = 1;
  list.push(x, "");
  list; //: (string | number | undefined)[]
}
function assignment() {
  let x: number;
  while (flip()) {
    x; //! TS2454
    x = 1;
  }
}
class Fields {
  static count: number | undefined;
  static {
    this.count = 1;
    this.count; //: number
  }
  inferred;
  constructor() {
    this.inferred = flip() ? 1 : "";
  }
}
new Fields().inferred; //: string | number
