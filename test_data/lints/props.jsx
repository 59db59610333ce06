// By default the types count for a component's props, and for a parameter in a use that throws.
/** @param {{ price: number | null, limit: string | number, rows: { total: number | null }[] }} props */
export function Price(props) {
  const { price, rows } = props;
  price.toFixed(); // warn unsafe-formatting-methods
  props.limit / 2; // warn type-mismatch-operation
  rows[0].total; // warn unsafe-array-operations
  rows.map((row) => row.total.toFixed()); // warn unsafe-formatting-methods
}

/**
 * @param {string | number} first
 * @param {string | number} second
 * @param {string[]} suites
 * @param {{ size: number | null }} place
 */
export function plain(first, second, suites, place) {
  first.toLowerCase(); // warn type-mismatch-operation
  second / 2;
  suites[0].trim();
  place.size.toFixed();
}

/**
 * @param {string | number} first
 * @param {string | number} second
 * @param {string} paths
 * @param {Object} list
 * @param {unknown} anything
 */
export function caredFor(first, second, paths, list, anything, isText) {
  if (isText(first)) first.toLowerCase();
  let sort = typeof second;
  if (sort === "string") second.toLowerCase();
  paths = paths.split(" ");
  paths.some(Boolean);
  list.forEach(String);
  anything.toString();
}

export function fromTheValueAnalysis(flag, rows) {
  let total = null;
  if (flag) total = 1;
  total.toFixed(); // warn unsafe-formatting-methods
  const count = 3;
  count.trim(); // warn type-mismatch-operation
  if (rows.length === 0) rows[0].name; // warn unsafe-array-operations
  const shapes = flag ? [] : {};
  if (flag) shapes.push(1);
}
