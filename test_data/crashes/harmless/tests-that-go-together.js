// A place that is read twice gives one answer, and a predicate may go with a later case.
export async function labels(values, load) {
  let ids;
  if (values.board) ids = await load(1);
  await load(2);
  if (!values.board) ids = await load(3);
  return ids.map(String);
}
export function convert(format, text, whole) {
  let parts;
  if (format === "auto") format = String(text);
  if (!whole.includes(format)) parts = text.split(",");
  switch (format) {
    case "pair": return parts[0];
  }
}
function rowOf(table, key) {
  const row = table.get(key);
  if (!row) return null;
  return row;
}
export const sizes = (table, keys) => { for (const key of keys.slice()) console.log(rowOf({ ...table }, key).size); };
