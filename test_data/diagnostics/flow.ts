// "allowUnreachableCode": false, "noFallthroughCasesInSwitch": true, "noImplicitReturns": true
declare function later(run: () => void): void;

function undone(text: string | null, other: string | null) {
  if (text === null) return;
  text = other;
  text.length;
}
function callback(text: string | undefined, o: { run?: () => void }) {
  if (!text || !o.run) return;
  later(() => text.length);
  later(() => o.run());
  text = undefined;
}
function skipped(flag: boolean, value: unknown) {
  let count: number;
  if (flag) count = 1;
  early;
  const early = value.length;
  return count;
}
function ends(n: 1 | 2 | 3): string {
  switch (n) {
    case 1: n++;
    case 2: return "";
  }
}
function sometimes(flag: boolean) {
  if (flag) return 1;
}
function dead() {
  throw 1;
  later(dead);
}
class Unset {
  name: string;
  constructor() { this.name.length; }
}
