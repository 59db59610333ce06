// Finds the folder that holds this platform's addon and command.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { StraitError } from "./error.js";

export const EXECUTABLE = process.platform === "win32" ? "strait.exe" : "strait";

interface Manifest {
  version: string;
  dependencies?: Record<string, string>;
}

/** The folder of the native part of the `strait` package that has this `package.json`. */
export function nativeFolder(manifest: string): string {
  const own = path.join(path.dirname(manifest), "native");
  if (fs.existsSync(path.join(own, EXECUTABLE))) return own;
  const [{ version, dependencies = {} }, platform] = [read(manifest), platformName()];
  // The extension also meets earlier tarballs, which bundle that package under another name.
  const name = Object.keys(dependencies).find((it) => it.endsWith(platform)) ?? `strait-lint-${platform}`;
  let found: string;
  try {
    found = createRequire(manifest).resolve(`${name}/package.json`);
  } catch (cause) {
    const message =
      `strait needs the package ${name} ${version} on this platform, and it is not installed. ` +
      "Install it beside strait. It is left out by `--omit=optional`, and from a node_modules that was made on " +
      "another platform; `cargo xtask dist` builds it from a clone.";
    throw new StraitError("missing-platform", message, { cause });
  }
  const installed = read(found).version;
  if (installed !== version) {
    throw new StraitError(
      "missing-platform",
      `strait ${version} cannot use ${name} ${installed}: install the same version.`,
    );
  }
  return path.dirname(found);
}

function platformName(): string {
  const name = `${process.platform}-${process.arch}`;
  return process.platform === "linux" ? `${name}-${isMusl() ? "musl" : "gnu"}` : name;
}

/** A process report tells too, but takes far longer to make. */
function isMusl(): boolean {
  try {
    return fs.readFileSync("/proc/self/maps", "latin1").includes("/ld-musl-");
  } catch {
    return !JSON.stringify(process.report.getReport()).includes("glibcVersionRuntime");
  }
}

function read(manifest: string): Manifest {
  return JSON.parse(fs.readFileSync(manifest, "utf8")) as Manifest;
}
