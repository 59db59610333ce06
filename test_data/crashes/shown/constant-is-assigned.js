// A `const` is assigned, updated, or used as a loop's counter.
const limit = 3;
export function raise() { limit = 4; } // crashes
export function count(rows) {
  for (const at = 0; at < rows.length; at++) console.log(rows[at]); // crashes
}
export function join(rows) {
  const text = "";
  for (const row of rows) text += row; // crashes
  return text;
}
