// Measures strait against tsc. `cargo xtask parity` and `cargo xtask bench` install the packages, and run this.
import { parseArgs } from "node:util";
import { editor } from "./editor.mjs";
import { eslint } from "./eslint.mjs";
import { growth } from "./growth.mjs";
import { questions } from "./questions.mjs";
import { score } from "./score.mjs";
import { spec } from "./spec.mjs";
import { speed } from "./speed.mjs";

/**
 * @typedef {object} Options
 * @property {string} strait The command to measure.
 * @property {string[]} flags What it is given besides its usual arguments.
 * @property {string} xtask The program whose `time` task reports a command's peak memory, which node cannot.
 * @property {RegExp} only The packages, shapes or sections to measure.
 */

/** @type {Record<string, (options: Options) => void | Promise<void>>} */
const SUITES = {
  projects: (options) => score("projects", options),
  mutants: (options) => score("mutants", options),
  spec,
  speed,
  editor,
  growth,
  eslint,
  questions,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    strait: { type: "string", default: "strait" },
    xtask: { type: "string", default: "xtask" },
    only: { type: "string", default: "" },
    deep: { type: "boolean", default: false },
  },
});
try {
  for (const suite of positionals) {
    console.log(`\n${suite}`);
    await SUITES[suite]({ ...values, flags: values.deep ? ["--deep"] : [], only: new RegExp(values.only) });
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
