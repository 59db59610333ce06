// Each cast has the type of its value. Those with no mark are needed all the same.
export function poll(task: { done: boolean }, step: () => void) {
  if (task.done as boolean) return;
  step();
  if (task.done === true) return;
}
interface Link { next: Link | null }
export function walk(first: Link) {
  let at: Link | null = first;
  while (at) { const next = at.next as Link | null; at = next; }
}
export function relay(first: Link, holder: { at: Link | null }) {
  for (holder.at = first; holder.at; ) {
    const { next } = holder.at as Link;
    const copy = next;
    holder.at = copy;
  }
  for (let at: Link | null = first; at; at = at.next) {
    const seen = at as Link; // fixed
    const typed: Link | null = seen.next as Link | null; // fixed
    holder.at = typed;
  }
}
export function present(names: (string | undefined)[]) {
  return names.filter((name) => (name as string | undefined) !== undefined);
}
export function total(mail?: { body<T = unknown>(): T }) {
  return (mail?.body() as { total: number } | undefined)?.total;
}
type Shape = { kind: "dot" } | { kind: "line"; length: number };
export function sort(shape: Shape) {
  if ((shape as Shape).kind === "dot") return shape;
}
export function mixed(size: number, flags: { on: boolean }) {
  const double = (size as number) * 2; // fixed
  if (flags.on as boolean) return;
  return [flags.on, size!, double]; // fixed
}
export function expected(size: number) {
  // @ts-expect-error
  size!.length; // suggested
}
