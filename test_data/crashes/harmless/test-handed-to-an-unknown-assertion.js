// Unknown code that is handed a test, and whose result is dropped, may throw when the test fails.
import invariant from "not-installed";
export function first(rows, fallback) {
  let row = null;
  if (rows.length) row = rows[0];
  invariant(row != null, fallback);
  return row.name;
}
