interface Row {
  name: string;
}

export function coveredByAnError(rows: Row[], price: number | null) {
  rows[0].missing; // error TS2339
  price.toFixed(); // error TS18047
}
