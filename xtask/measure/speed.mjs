// Whole-process time and peak memory of a cold check, beside native tsc, in alternating runs.
import { NATIVE_TSC, packages, projectFolder } from "./corpus.mjs";
import { geometricMean, median, time, timeCheck, typical } from "./timing.mjs";

/** @import { Options } from "./main.mjs" */

const RUNS = 5;

/** @type {(options: Options) => void} */
export function speed(options) {
  const ratios = packages(options.only).map((entry) => {
    const folder = projectFolder(entry);
    const pair = () => [timeCheck(options, folder), time(options, folder, [NATIVE_TSC, "-p", "."])];
    const pairs = Array.from({ length: RUNS }, pair);
    const [ours, theirs] = [0, 1].map((side) => typical(pairs.map((runs) => runs[side])));
    const [faster, memory] = [median(pairs.map(([a, b]) => b.seconds / a.seconds)), ours.mib / theirs.mib];
    const figures = [ours, theirs].map((it) => `${it.seconds.toFixed(3)} s ${it.mib.toFixed(0).padStart(4)} MiB`);
    console.log(`  ${entry.name.padEnd(18)}strait ${figures[0]}   tsc ${figures[1]}   ${verdict(faster, memory)}`);
    return { faster, memory };
  });
  const mean = verdict(geometricMean(ratios.map((it) => it.faster)), geometricMean(ratios.map((it) => it.memory)));
  console.log(`  geometric mean: ${mean}`);
}

/** @type {(faster: number, memory: number) => string} */
const verdict = (faster, memory) => `${faster.toFixed(1)}x as fast, ${memory.toFixed(2)} of the memory`;
