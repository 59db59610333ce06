// Checks what callers pass, since they may have no types.
import path from "node:path";
import { fileURLToPath } from "node:url";
import { inspect, types } from "node:util";
import type { Change, CrashPlace, Levels, PathLike, Profile } from "./data.js";
import { StraitError } from "./error.js";

export function invalid(name: string, wanted: string, value: unknown): StraitError {
  const shown = inspect(value, { depth: 0, breakLength: Infinity, maxStringLength: 60, maxArrayLength: 4 });
  return new StraitError("invalid-argument", `${name} must be ${wanted}, but is ${shown}`);
}

/** Half a surrogate pair becomes U+FFFD, which has the same length. */
export function asText(name: string, value: string): string {
  if (typeof value !== "string") throw invalid(name, "a string", value);
  return value.toWellFormed();
}

export function asPath(value: PathLike): string {
  const spelled = isFileUrl(value) ? fileURLToPath(value.href) : value;
  if (typeof spelled !== "string" || spelled === "" || spelled.includes("\0")) {
    throw invalid("a path", "a file's name or a `file:` URL", value);
  }
  return path.resolve(spelled.toWellFormed());
}

function isFileUrl(value: unknown): value is { href: string } {
  const href = (value as { href?: unknown } | null | undefined)?.href;
  return typeof href === "string" && href.startsWith("file:");
}

export function asList<T>(name: string, value: Iterable<T>): T[] {
  if (!isObject(value) || !(Symbol.iterator in value)) throw invalid(name, "a list", value);
  return [...value];
}

export function asOneOf<T extends string | boolean>(name: string, allowed: readonly T[], value: T): T {
  if (!allowed.includes(value)) throw invalid(name, allowed.map((it) => JSON.stringify(it)).join(" or "), value);
  return value;
}

export function asProfile(value: Profile | undefined): Profile | undefined {
  return value === undefined ? undefined : asOneOf<Profile>("`profile`", ["default", "deep"], value);
}

/** A misspelt option would otherwise do nothing, and say nothing. */
export function asOptions<T extends object>(known: readonly (keyof T & string)[], value: T): T {
  if (!isRecord(value)) throw invalid("the options", "an object", value);
  for (const name of Object.keys(value)) asOneOf<string>("an option", known, name);
  return value;
}

export function asLevels(value: Levels = {}): Levels {
  if (!isRecord(value)) throw invalid("`rules`", "an object", value);
  for (const [rule, level] of Object.entries(value))
    asOneOf(`the level of \`${rule}\``, ["off", "warn", "error", "on"], level);
  return value;
}

export function asChange(change: Change): Change {
  if (!isObject(change)) throw invalid("a change", "an object", change);
  asOneOf("a change's `kind`", ["write", "remove", "rename", "revert", "changedOnDisk"], change.kind);
  if (change.kind === "rename") return { kind: "rename", from: asPath(change.from), to: asPath(change.to) };
  const path = asPath(change.path);
  if (change.kind !== "write") return { kind: change.kind, path };
  return { kind: "write", path, text: asText(`the text of ${path}`, change.text) };
}

export function asCrashPlace(place: CrashPlace): CrashPlace {
  const { path, line, column, message } = asOptions(["path", "line", "column", "message"], place);
  for (const [name, value] of Object.entries({ line, column: column ?? 1 })) {
    if (!Number.isInteger(value) || value < 1 || value >= 2 ** 32)
      throw invalid(`\`${name}\``, "a number from 1", value);
  }
  return { path: asPath(path), line, column, message: message === undefined ? message : asText("`message`", message) };
}

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function isRecord(value: unknown): boolean {
  return isObject(value) && !Array.isArray(value) && !types.isMap(value);
}
