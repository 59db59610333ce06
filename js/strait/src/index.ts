export type { Expression, FunctionHandle, Statement } from "./code.js";
export type * from "./data.js";
export { type ErrorCode, StraitError } from "./error.js";
export type { File, LintOptions } from "./file.js";
export { type CheckOptions, type FileOptions, Host } from "./host.js";
export type { Place } from "./place.js";
export { rules } from "./rules.js";
export type * from "./shapes.js";
export type { Declaration, Signature, TypeHandle } from "./types.js";
