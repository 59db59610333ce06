// The addon, which is `crates/strait-node`. Questions and answers cross as JSON.
import { createRequire } from "node:module";
import path from "node:path";
import { type ErrorCode, StraitError } from "./error.js";
import { MANIFEST } from "./manifest.js";
import { nativeFolder } from "./platform.js";

export interface NativeHost {
  change(request: string): boolean;
  askHost(question: string): string;
  askFile(view: number, question: string): string;
  askHandle(view: number, id: number, question: string): string;
  dispose(): void;
}

interface Addon {
  NativeHost: new (isOnDisk: boolean) => NativeHost;
  rules(): string;
}

/** A question's name, or an object with that name as the key of its argument. */
export type Question = string | Record<string, unknown>;

const NATIVE_CODES: readonly ErrorCode[] = [
  "invalid-argument",
  "unknown-file",
  "stale-handle",
  "unusable-trace",
  "disposed",
];

let loaded: Addon | undefined;

export function addon(): Addon {
  return (loaded ??= load(path.join(nativeFolder(MANIFEST), "strait.node")));
}

function load(file: string): Addon {
  try {
    return createRequire(MANIFEST)(file) as Addon;
  } catch (cause) {
    throw new StraitError("missing-platform", `cannot load ${file}: ${messageOf(cause)}`, { cause });
  }
}

/** Calls into the addon, and gives what it throws a class. */
export function guarded<T>(call: () => T): T {
  try {
    return call();
  } catch (cause) {
    const thrown = (cause as { code?: unknown }).code;
    throw new StraitError(NATIVE_CODES.find((code) => code === thrown) ?? "internal", messageOf(cause), { cause });
  }
}

function messageOf(error: unknown): string {
  return String((error as { message?: unknown }).message);
}
