// What a rule for needless conditions adds to an ESLint run without types: the plug-in's, and typescript-eslint's.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { packages, projectFolder, WORK } from "./corpus.mjs";
import { time } from "./timing.mjs";

/** @import { Options } from "./main.mjs" */

/** The plug-in adds little beside the noise, so its runs are repeated more than typescript-eslint's long ones. */
const RUNS = { base: 5, ours: 5, theirs: 2 };
/** The linters that the plug-in's tests pin. */
const TOOLS = fileURLToPath(new URL("../../js/node_modules", import.meta.url));

/** What each run adds to typescript-eslint's parser. `cargo xtask bench` installs strait in `WORK`. */
const ADDITIONS = {
  base: "{}",
  ours: `{ plugins: { strait: require("strait/eslint") }, rules: { "strait/unnecessary-condition": "warn" } }`,
  theirs: `{
    plugins: { ts: typescript.plugin },
    languageOptions: { parserOptions: { project: "tsconfig.json", tsconfigRootDir: process.cwd() } },
    rules: { "ts/no-unnecessary-condition": ["warn", { allowRuleToRunWithoutStrictNullChecksIKnowWhatIAmDoing: true }] },
  }`,
};

/** @type {(options: Options) => void} */
export function eslint(options) {
  const sides = /** @type {const} */ (["base", "ours", "theirs"]);
  const configs = sides.map((side) => writeConfig(side, ADDITIONS[side]));
  for (const entry of packages(options.only).filter((entry) => !entry.options?.checkJs)) {
    const folder = projectFolder(entry);
    const rounds = Array.from({ length: RUNS.base }, (_, round) =>
      sides.filter((side) => round < RUNS[side]).map((_, side) => lint(options, folder, configs[side])),
    );
    // Noise only ever adds.
    const fastest = (/** @type {number} */ side) => Math.min(...rounds.flatMap((round) => round[side]?.seconds ?? []));
    const [base, ours, theirs] = sides.map((_, side) => fastest(side));
    const added = (/** @type {number} */ seconds, /** @type {number} */ side) =>
      `+${(seconds - base).toFixed(2)} s (${rounds[0][side].findings} findings)`.padEnd(26);
    const share = ((ours - base) / (theirs - base)).toFixed(3);
    const figures = `base ${base.toFixed(2)} s   strait ${added(ours, 1)}typescript-eslint ${added(theirs, 2)}`;
    console.log(`  ${entry.name.padEnd(18)}${figures}${share} of it`);
  }
}

/** @type {(name: string, addition: string) => string} */
function writeConfig(name, addition) {
  const file = path.join(WORK, `eslint-${name}.cjs`);
  const text = `const typescript = require(${JSON.stringify(createRequire(TOOLS).resolve("typescript-eslint"))});
    module.exports = [{ files: ["**/*.{ts,tsx}"], languageOptions: { parser: typescript.parser } }, ${addition}];`;
  fs.writeFileSync(file, text);
  return file;
}

/** @type {(options: Options, folder: string, config: string) => { seconds: number, findings: number }} */
function lint(options, folder, config) {
  const report = path.join(WORK, "eslint-report.json");
  const command = [process.execPath, "--max-old-space-size=8192", path.join(TOOLS, "eslint/bin/eslint.js")];
  const flags = ["--config", config, "--no-inline-config", "--format", "json", "--output-file", report];
  const { seconds, status } = time(options, folder, [...command, ...flags, "src/**/*.{ts,tsx}"]);
  if (status !== 0) throw new Error(`${folder}: ESLint ended with status ${status} under ${config}; see ${report}`);
  /** @type {{ messages: { ruleId: string | null }[] }[]} */
  const files = JSON.parse(fs.readFileSync(report, "utf8"));
  return { seconds, findings: files.flatMap((file) => file.messages).filter((message) => message.ruleId).length };
}
