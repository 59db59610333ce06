// Timing a process, and summing up runs.
import { execFileSync } from "node:child_process";

/**
 * @import { Options } from "./main.mjs"
 * @typedef {{ seconds: number, mib: number, status: number | null }} Run
 */

/** @type {(options: Options, cwd: string, command: string[]) => Run} */
export function time({ xtask }, cwd, command) {
  return JSON.parse(execFileSync(xtask, ["time", ...command], { cwd, encoding: "utf8" }));
}

/** @type {(options: Options, cwd: string, command: "check" | "lint") => Run} */
export function timeStrait(options, cwd, command) {
  const run = time(options, cwd, [options.strait, command, ...options.flags]);
  if (run.status !== 0 && run.status !== 1) throw new Error(`${cwd}: strait ${command} ended with ${run.status}`);
  return run;
}

/** @type {(runs: Run[]) => { seconds: number, mib: number }} */
export function typical(runs) {
  return { seconds: median(runs.map((run) => run.seconds)), mib: median(runs.map((run) => run.mib)) };
}

/** @type {(values: number[]) => number} */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** @type {(values: number[]) => number} */
export const geometricMean = (values) => values.reduce((product, value) => product * value) ** (1 / values.length);
