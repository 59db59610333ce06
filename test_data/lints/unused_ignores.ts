// with unused-ignore
// with unsafe-array-operations
export function firsts(a: string[], b: string[], c: string[], d: string[]) {
  // strait-ignore
  a[0].length;
  b[0].length; // strait-ignore unsafe-array-operations -- never empty
  c[0].length; // strait-ignore recommended
  /* strait-ignore */ // warn unused-ignore
  a.length;
  a.length; /* strait-ignore early-use */ // warn unused-ignore
  a.length; /* strait-ignore recommended */ // warn unused-ignore
  d[0].length; /* strait-ignore unsafe-array-operations, early-use */ // warn unused-ignore
  a.length; // strait-ignore unnecessary-condition -- it is off in this run
  a.length; // strait-ignore early-use, unused-ignore -- only some builds need it
}
