// Lays out each pinned package's sources as an ordinary project.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { removeGuards } from "./mutate.mjs";

/**
 * @typedef {object} Package An entry of `projects.json`.
 * @property {string} name
 * @property {string} package Its name on npm.
 * @property {string[]} [also] What it needs besides `src` and `package.json`.
 * @property {Record<string, unknown>} [options] Compiler options.
 * @property {boolean} [speedOnly] Whether it is too large to ask tsc for every type.
 *
 * @typedef {"projects" | "mutants"} Variant A package as published, or with guards removed.
 */

const HERE = fileURLToPath(new URL(".", import.meta.url));
const INSTALLED = path.join(HERE, "node_modules");
export const WORK = path.join(HERE, "work");
export const NATIVE_TSC = path.join(INSTALLED, `@typescript/typescript-${process.platform}-${process.arch}/lib/tsc`);
const TSRS_PLATFORM = `${process.platform}-${process.arch}${process.platform === "linux" ? "-gnu" : ""}`;
/** A port of native tsc to Rust, and the fastest peer. */
export const TSRS = path.join(INSTALLED, `@tsrs/${TSRS_PLATFORM}/tsrs`);

const BASE_OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: "esnext",
  module: "esnext",
  moduleResolution: "bundler",
  allowImportingTsExtensions: true,
  lib: ["esnext", "dom"],
  types: [],
};
const MUTANT_OPTIONS = { allowUnreachableCode: false, noFallthroughCasesInSwitch: true };
const NOT_SOURCE = /(^|\/)(__tests__|tests?|benchmarks)(\/|$)|\.(test|spec|bench)(-d)?\.|tsconfig.*\.json$/;

/** @type {(only: RegExp) => Package[]} */
export function packages(only) {
  /** @type {Record<string, Omit<Package, "name">>} */
  const all = JSON.parse(fs.readFileSync(path.join(HERE, "projects.json"), "utf8"));
  const chosen = Object.entries(all).filter(([name]) => only.test(name));
  if (!chosen.length) throw new Error(`no package matches ${only}: there are ${Object.keys(all).join(", ")}`);
  return chosen.map(([name, entry]) => ({ name, ...entry }));
}

/**
 * The folder of a package's project, which is made on first use.
 * @type {(entry: Package, variant?: Variant) => string}
 */
export function projectFolder(entry, variant = "projects") {
  const folder = path.join(WORK, variant, entry.name);
  const config = path.join(folder, "tsconfig.json");
  if (fs.existsSync(config)) return folder;
  const origin = path.join(INSTALLED, entry.package);
  for (const part of ["src", "package.json", ...(entry.also ?? [])]) {
    fs.cpSync(path.join(origin, part), path.join(folder, part), {
      recursive: true,
      filter: (file) => !NOT_SOURCE.test(path.relative(origin, file)),
    });
  }
  const dependencies = path.join(origin, "node_modules");
  if (fs.existsSync(dependencies)) fs.cpSync(dependencies, path.join(folder, "node_modules"), { recursive: true });
  for (const file of variant === "mutants" ? sources(folder) : []) {
    const name = path.relative(path.join(folder, "src"), file);
    fs.writeFileSync(file, removeGuards(name, fs.readFileSync(file, "utf8")));
  }
  const compilerOptions = { ...BASE_OPTIONS, ...entry.options, ...(variant === "mutants" ? MUTANT_OPTIONS : {}) };
  fs.writeFileSync(config, JSON.stringify({ compilerOptions, include: ["src"] }, null, 2));
  return folder;
}

/** @type {(folder: string) => string[]} */
export function sources(folder) {
  const root = path.join(folder, "src");
  const paths = fs.readdirSync(root, { recursive: true, encoding: "utf8" }).map((name) => path.join(root, name));
  return paths.filter((file) => /(?<!\.d)\.[jt]sx?$/.test(file) && fs.statSync(file).isFile());
}
