interface Slot { value: string | number | null; readonly fixed: string | null; other: number }
declare function unseen(slot: Slot): void;
function clear(slot: Slot) { slot.value = null; }
function count(slot: Slot) { slot.other++; }
function ping(slot: Slot, n: number): void { if (n) pong(slot, n - 1); }
function pong(slot: Slot, n: number): void { slot.value = n; ping(slot, n); }
function read(slot: Slot) { slot.value = ""; clear(slot); return slot.value; }

function callees(slot: Slot) {
  if (typeof slot.value !== "string" || !slot.fixed) return;
  count(slot);
  JSON.stringify(slot);
  slot.value; //: string
  ping(slot, 1);
  slot.value; //: default string, deep string | number
  [slot].forEach(clear);
  slot.value; //: default string, deep string | number | null
  slot.value = "";
  Object.assign(slot, {});
  slot.value; //: default string, deep string | number | null
  unseen(slot);
  slot.fixed; //: string
  read(slot); //: default string, deep string | null
}
class Base {
  state: "idle" | "busy" = "idle";
  private secret: string | null = null;
  step() {}
  run(report: (base: Base) => void) {
    if (this.state === "busy" || !this.secret) return;
    this.step();
    this.state === "busy"; //! default TS2367
    report(this);
    this.secret; //: string
  }
}
class Eager extends Base {
  step() { this.state = "busy"; }
}
function throwing(slot: Slot, risky: () => boolean) {
  slot.value = "";
  const check = () => { clear(slot); return risky(); };
  try {
    if (check()) return;
  } catch {
    slot.value; //: default string, deep string | null
  }
}
function confined(slot: Slot) {
  const own: Slot = { value: "", fixed: null, other: 0 };
  own.value = 1;
  clear(slot);
  own.value; //: number
}
interface Loose { other: number }
declare function inspect(loose: Loose): void;
function audit(loose: Loose) { inspect(loose); }
function trim(numbers: number[]) { numbers.pop(); }
function likenesses(slot: Slot, loose: Loose, pair: [number, number], numbers: number[]) {
  if (typeof slot.value !== "string") return;
  audit(loose);
  slot.value; //: string
  audit(slot);
  slot.value; //: default string, deep string | number | null
  trim(numbers);
  pair[1]; //: number
  trim(pair);
  pair[1]; //: default number, deep number | undefined
}
