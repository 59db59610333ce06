// A result under a `!`, or one that is left when a search ends, is only suspected.
function parse(text: string) {
  if (text.length < 2) return undefined;
  return { head: text[0] };
}
export function head(text: string) {
  const parsed = parse(text)!;
  return parsed.head; // crashes
}
function last(rows: { id: number }[], id: number) {
  for (let at = rows.length; --at >= 0; ) if (rows[at].id === id) return rows[at];
}
export const idOf = (rows: { id: number }[], id: number) => last(rows, id).id; // crashes
