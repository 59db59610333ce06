import "a";
import a, * as b from "a" with { type: "json" };
import type { a, default as b, "c d" as e } from "a";
import { type, type a, type as, type as as, type as as as } from "a";
import type from "a";
import type from from "a";
import defer * as a from "a";
import type a = require("a");
export import a = b.c;
export * from "a";
export type * as "a b" from "a";
export { a as default, type b };
export default async function () {}
export default interface A {}
export default async () => {};
export = a;
export as namespace A;
