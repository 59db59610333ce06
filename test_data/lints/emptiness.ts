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
  rows[0].name;
}

export class Stack {
  rows: Row[] = [];
  bottom() {
    return this.rows[0].name; // warn unsafe-array-operations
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
