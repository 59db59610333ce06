// Whole-process time and peak memory of a cold check, beside native tsc and tsrs, in alternating runs.
import { spawnSync } from "node:child_process";
import { NATIVE_TSC, TSRS, packages, projectFolder } from "./corpus.mjs";
import { geometricMean, median, time, timeStrait, typical } from "./timing.mjs";

/** @import { Options } from "./main.mjs" */

const RUNS = 5;

/** @type {(options: Options) => void} */
export function speed(options) {
  const rows = packages(options.only).map((entry) => {
    const folder = projectFolder(entry);
    const files = programFiles(folder);
    const round = () => ({
      check: timeStrait(options, folder, "check"),
      lint: timeStrait(options, folder, "lint"),
      tsc: time(options, folder, [NATIVE_TSC, "-p", "."]),
      tsrs: time(options, folder, [TSRS, "-p", ".", "--fast"]),
      // The least that any checker does: it reads each file of the program, and looks at each byte once.
      floor: time(options, folder, ["wc", "-l", ...files]),
    });
    const rounds = Array.from({ length: RUNS }, round);
    /** @typedef {keyof ReturnType<typeof round>} Tool */
    /** @type {(tool: Tool) => { seconds: number, mib: number }} */
    const usual = (tool) => typical(rounds.map((runs) => runs[tool]));
    /** @type {(ours: Tool, theirs: Tool) => number} */
    const faster = (ours, theirs) => median(rounds.map((runs) => runs[theirs].seconds / runs[ours].seconds));
    /** @type {(tool: Tool) => string} */
    const figures = (tool) =>
      `${tool} ${usual(tool).seconds.toFixed(3)} s ${usual(tool).mib.toFixed(0)} MiB`.padEnd(25);
    const tools = /** @type {Tool[]} */ (Object.keys(rounds[0]));
    console.log(`  ${entry.name.padEnd(18)}${tools.map(figures).join("").trimEnd()}`);
    return {
      "check, times as fast as tsc": faster("check", "tsc"),
      "check, times as fast as tsrs": faster("check", "tsrs"),
      "lint, times as fast as tsrs": faster("lint", "tsrs"),
      "check, of tsc's memory": usual("check").mib / usual("tsc").mib,
      "check, of tsrs's memory": usual("check").mib / usual("tsrs").mib,
      "check, times the floor": faster("floor", "check"),
    };
  });
  for (const name of /** @type {(keyof (typeof rows)[0])[]} */ (Object.keys(rows[0]))) {
    const ratios = rows.map((row) => row[name]);
    const [middle, mean] = [median(ratios), geometricMean(ratios)].map((it) => it.toFixed(2));
    const each = ratios.map((it) => it.toFixed(2)).join(" ");
    console.log(`  ${name.padEnd(30)}median ${middle}, geometric mean ${mean}: ${each}`);
  }
}

/** @type {(folder: string) => string[]} */
function programFiles(folder) {
  const { stdout } = spawnSync(NATIVE_TSC, ["-p", ".", "--listFilesOnly"], { cwd: folder, encoding: "utf8" });
  return stdout.trim().split(/\r?\n/);
}
