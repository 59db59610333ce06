interface Row {
  name: string;
}

export function noEvidence(rows: Row[]) {
  rows[0].name;
}

export function startsEmpty(all: Row[]) {
  const rows: Row[] = [];
  for (const row of all) rows.push(row);
  rows[0].name; // warn unsafe-array-operations
}

export class Stack {
  rows: Row[] = [];
  bottom() {
    return this.rows[0].name;
  }
}

export function filtered(rows: Row[]) {
  rows.filter((row) => row.name).map((row) => row)[0].name; // warn unsafe-array-operations
}

export function emptied(rows: Row[]) {
  rows.splice(0);
  rows.reduce((first) => first); // warn unsafe-array-operations
}

export function testedTooLate(rows: Row[]) {
  rows[0].name; // warn unsafe-array-operations
  if (rows.length === 0) return;
}

export function testedInAWayThatIsNotFollowed(rows: Row[], strict: boolean) {
  if (strict && !rows.length) return;
  rows[0].name;
}

export function keptLongEnough(all: Row[], isOn: boolean, line: string) {
  const counted: Row[] = [];
  for (let at = 0; at < 3; at++) counted.push({ name: "" });
  counted[0].name;
  const either: Row[] = [];
  if (isOn) either.push(all[0]);
  if (!isOn) either.push(all[1]);
  either[0].name;
  const parts = line.split(" ");
  parts.shift();
  parts[0].length;
  if (isOn) return all.shift();
  all[0].name;
}

export function visited(all: Row[]) {
  const named = all.filter((row) => row.name);
  return named.map((row) => row.name + named[0].name);
}
