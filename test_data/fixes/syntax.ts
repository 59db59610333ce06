// Without its assertion, each line that has no edit would be read as something else.
export const read = (n: number) => <number>{ n }.n; // no edit
export function statements(n: number, tick: () => number, rows: number[][], log: (n: number) => void) {
  <number>{ tick }.tick(); // no edit
  <number>function () { return n; }(); // no edit
  <number>tick(); // fixed
  const all = rows as number[][] // fixed
  ;
}
export function lines(text: string, n: number) {
  const copy = text as string // no edit
  (n).toFixed();
  return <string> // no edit
    copy;
}
export const digits = 1!.toFixed(); // no edit
export const fraction = 1.5!.toFixed(); // fixed
export const remark = (n: number) => n as /* metres */ number; // no edit
export const words = (n: number) => typeof<number>n; // fixed
export const pair = (a: number, b: number, c: number) => [
  (a as number) < b, // fixed
  (c as number) > (a), // no edit
];
