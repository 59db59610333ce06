// How long 100,000 questions from JavaScript take, about the file with the most reads in each package, once it is analysed.
import { createRequire } from "node:module";
import path from "node:path";
import { packages, projectFolder, WORK } from "./corpus.mjs";
import { median } from "./timing.mjs";

/** @import { Options } from "./main.mjs" */

const QUESTIONS = 100_000;
const RUNS = 5;

/** @type {((file: any, node: object) => unknown)[]} */
const FIVE = [
  (file, node) => file.isDefinitelyNonNull(node),
  (file, node) => file.isNarrowedTo(node, "number"),
  (file, node) => file.isUnreachable(node),
  (file, node) => file.isDefinitelyNonEmpty(node),
  (file, node) => file.narrowedType(node),
];

/** @type {(options: Options) => void} */
export function questions(options) {
  const { Host } = createRequire(path.join(WORK, "node_modules"))("strait");
  for (const entry of packages(options.only)) {
    const folder = projectFolder(entry);
    const host = Host.onDisk();
    host.load([folder]);
    const counts = host.files().map((name) => ({ name, reads: host.file(name).coverage().reads }));
    const largest = counts.reduce((most, next) => (next.reads > most.reads ? next : most)).name;
    const runs = Array.from({ length: RUNS }, () => {
      // A change drops all that the library remembers of earlier questions, and keeps the analysis.
      host.apply([]);
      const file = host.file(largest, { profile: options.flags.includes("--deep") ? "deep" : "default" });
      file.diagnostics();
      const nodes = file.reads().map((/** @type {any} */ read) => ({ range: read.location().range }));
      const [start, used] = [performance.now(), process.cpuUsage()];
      for (let index = 0; index < QUESTIONS; index++) {
        FIVE[index % FIVE.length](file, nodes[Math.floor(index / FIVE.length) % nodes.length]);
      }
      const { user, system } = process.cpuUsage(used);
      return { seconds: (performance.now() - start) / 1000, cpu: (user + system) / 1e6, reads: nodes.length };
    });
    host.dispose();
    const seconds = median(runs.map((run) => run.seconds)).toFixed(2);
    const cpu = median(runs.map((run) => run.cpu)).toFixed(2);
    console.log(
      `  ${entry.name.padEnd(18)}${seconds} s, ${cpu} s of CPU   over the ${runs[0].reads} reads of ${path.relative(folder, largest)}`,
    );
  }
}
