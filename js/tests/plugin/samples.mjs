// Code with mistakes, and what is to be found in it.
import fs from "node:fs";
import path from "node:path";
import { JS } from "../installation.mjs";

export const FORMATS = "/** @param {number | null} n */\r\nexport const f = (n) => ['😀', n.toFixed()];";
export const NEEDLESS = "export const f = (name: string) =>\nname ?? '';";

export const USER = "import { total } from './total.js';\ntotal.toFixed();";
export const SURE = "export const total = 1;";
export const UNSURE = "export const total = Math.random() ? 1 : null;";

export const EXAMPLE = fs.readFileSync(path.join(JS, "examples/unguarded-use.mjs"), "utf8");
export const UNGUARDED = `\ufeff/** @param {{ n: number } | null} box @param {number | string | null} n @param {Date[]} rows */
export function f(box, n, rows, raw) {
  ["😀", (n) / 2, n.toLocaleString(), rows[0].getTime()];
  if (typeof n === "number" && rows.length > 0) return [n / 2, (n).toFixed(), rows[0].getTime()];
  return [box?.n.toFixed(), raw.toFixed(), raw[0].a, raw - 1];
  n.toFixed();
}`;
export const UNGUARDED_USES = [
  "3:11 this may not be a number: its type is string | number | null",
  "3:19 this may be null or undefined: its type is string | number | null",
  "3:39 this may be empty: its type is Date[]",
];
