// None of these gives a reason to expect a crash. Only the last line does.
export const indent = (line: string) => /^ */.exec(line)![0];
export const digits = (text: string) => (/\d+/.test(text) ? text.match(/\d+/)![0] : "");
export const fraction = (text: string) => (text.includes(".") ? text.split(".")[1].length : 0);
export function marker(text: string) {
  const found = /^\*+\w/.exec(text);
  return found && found[0].match(/\*+/)![0];
}
export const title = (page: { name: string; id: string }) => page?.name + page.id;
export function tally(counts: Map<string, number[]>, key: string) {
  if (!counts.has(key)) counts.set(key, []);
  counts.get(key)!.push(1);
}
export function attempt(work: () => void) {
  try { work(); } catch (error: any) { console.log(error?.code, error.message); }
}
export function either(own: any, other: any) {
  const chosen = own.id === 1 ? own : other;
  return !chosen;
}
export function files({ list }: any = {}) { return list.length; }
export function setUp(config?: any) { config = config || {}; return config.debug.level; }
export class Row {
  meta: any = null;
  constructor(meta: any) { if (meta) this.meta = meta; }
  name() { return this.meta.name; }
}
function nameOf(kind: 1 | 2) {
  switch (kind) {
    case 1: return "one";
    case 2: return "two";
  }
}
export const size = (kind: 1 | 2) => nameOf(kind).length;
function infoOf(node: any): any {
  if (node.leaf) return { isBlock: false };
  return { isBlock: true, content: node.content };
}
export function start(node: any) {
  const info = infoOf(node);
  return info.isBlock ? info.content.start : 0;
}
export const labels = (rows: any[]) => rows.map((row) => row.id + (row?.label ?? ""));
export const reset = () => document.querySelector("form")!.reset();
function sure<T>(value: T | null): T {
  if (value === null) throw new Error("null");
  return value;
}
export class Axis {
  size: { width: number } | null = null;
  resize(width: number) { if (!this.size) this.size = { width }; }
  width() { return sure(this.size).width; }
}
export const version = (text: string) => text.match(/v(\d+)/)![1]; // crashes
