// Installs the tarballs in an empty folder, and makes projects that use them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const JS = fileURLToPath(new URL("..", import.meta.url));
export const DIST = process.env.STRAIT_DIST ?? path.join(JS, "../target/dist-dev");

const scratch = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "strait-")));
// Windows does not delete an addon that is loaded.
process.on("exit", () => process.platform === "win32" || fs.rmSync(scratch, { recursive: true, force: true }));

export function filesIn(folder, extension) {
  const names = fs.readdirSync(path.join(DIST, folder)).filter((name) => name.endsWith(extension));
  return names.map((name) => path.join(DIST, folder, name));
}

export function emptyFolder() {
  return fs.mkdtempSync(path.join(scratch, "folder-"));
}

export function run(command, args, cwd) {
  const shell = process.platform === "win32" && /^np[mx]$/.test(command);
  return spawnSync(command, shell ? args.map((it) => `"${it}"`) : args, { cwd, shell, encoding: "utf8" });
}

/** What a script prints. It must succeed. */
export function node(args, cwd) {
  const { status, signal, stdout, stderr } = run(process.execPath, args, cwd);
  assert.deepEqual({ status, signal }, { status: 0, signal: null }, stdout + stderr);
  return stdout.trim();
}

export function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

/** What is meant for a registry: the portable package, under the alias that the manual gives it, and this platform's. */
export function registryPackages() {
  const [portable, native] = filesIn("packages", ".tgz").toSorted((a, b) => a.length - b.length);
  return [`strait@file:${portable}`, native];
}

export function install(tarballs = registryPackages()) {
  const folder = write(emptyFolder(), { "package.json": "{}" });
  const flags = ["--offline", "--ignore-scripts", "--no-audit", "--cache", emptyFolder()];
  const { status, stderr } = run("npm", ["install", "--save-dev", ...flags, ...tarballs], folder);
  assert.equal(status, 0, stderr);
  return {
    folder,
    require: createRequire(path.join(folder, "package.json")),
    project: (files) => write(fs.mkdtempSync(path.join(folder, "project-")), { "package.json": "{}", ...files }),
  };
}

/** The range of the last `part` in a text, or of the `inner` in that. */
export function last(text, part, inner = part) {
  assert.ok(text.includes(part) && part.includes(inner), part);
  const start = text.lastIndexOf(part) + part.indexOf(inner);
  return [start, start + inner.length];
}
