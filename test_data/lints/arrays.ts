// with unsafe-array-operations
interface Row {
  name: string;
}

export function coveredByAnError(rows: Row[], price: number | null) {
  rows[0].missing; // error TS2339
  price.toFixed(); // error TS18047
}

export function elements(rows: Row[], pair: [Row, Row], text: string, loose: any[]) {
  rows[0].name; // warn unsafe-array-operations
  rows[0]["name"]; // warn unsafe-array-operations
  rows[0].name + rows[0].name; // warn unsafe-array-operations
  rows[0]?.name;
  pair[1].name;
  loose[0].name;
  text.match(/(a)(b)/)![2].length;
  text.split(",")[0].length;
  text.split(",")[1].length; // warn unsafe-array-operations
  if (rows.length >= 0) rows[0].name; // warn unsafe-array-operations
  if (2 <= rows.length) rows[1].name;
  if (!rows.length) return;
  rows[0].name;
  rows[1].name; // warn unsafe-array-operations
  rows.map((row) => row)[0].name;
  rows.filter((row) => row.name)[0].name; // warn unsafe-array-operations
  rows.pop();
  rows[0].name; // warn unsafe-array-operations
}

export function checkedElements(rows: Row[], table: { rows: Row[] }) {
  if (rows[0]) rows[0].name;
  rows[1] && rows[1].name;
  if (rows[0] !== undefined) rows[0].name;
  if (rows[0]?.name) rows[0].name;
  if (table.rows.length === 1) table.rows[0].name;
}

export function reductions(sizes: number[]) {
  const add = (a: number, b: number) => a + b;
  sizes.reduce(add); // warn unsafe-array-operations
  sizes.reduceRight(add); // warn unsafe-array-operations
  sizes.reduce(add, 0);
  [1, ...sizes].reduce(add);
  sizes.push(1);
  sizes.reduce(add);
}
