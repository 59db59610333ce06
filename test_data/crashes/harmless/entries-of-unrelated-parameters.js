// What is cleared in one parameter says nothing of another's entries.
export function tidy(record, key) { record[key] = record[key] ? String(record[key]) : null; }
export function purge(record, columns) {
  for (const name in columns) {
    const column = columns[name];
    if (column.secret) record[name] = null;
  }
}
