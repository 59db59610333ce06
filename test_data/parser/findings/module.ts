import "side-effect";
import a from "\x69mport";
import type { B } from "attribute" with { "resolution-mode": "require" };
export * from "export";
import c = require("equals");
type D = import("type", { with: { "resolution-mode": "import" } }).D;
(e = import(`dynamic`), import("a" + b), require("not in TypeScript"));
/** @import { F } from "not in TypeScript" */
declare module "augmented" { module "nested" {} }
