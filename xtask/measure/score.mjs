// Holds strait's errors and types against tsc's.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { packages, projectFolder, WORK } from "./corpus.mjs";
import { answers, head } from "./oracle.mjs";

/**
 * @import { Variant } from "./corpus.mjs"
 * @import { Options } from "./main.mjs"
 * @import { Place, Read, Report } from "./oracle.mjs"
 * @typedef {Place & { severity: string, code: string, message: string }} DiagnosticRow
 * @typedef {Place & { type: string, members: string[] | null }} TypeRow
 * @typedef {{ measure: string, verdict: string, at: Place, detail: string }} Verdict
 */

/** The codes that strait sets out to report. Those in one family stand for the same finding. */
const FAMILIES = {
  flow: {
    nullable: [18047, 18048, 18049, 18050, 2531, 2532, 2533, 2721, 2722, 2723],
    unknown: [18046, 2571],
    unassigned: [2454],
    early: [2448],
    field: [2564, 2565],
    unreachable: [7027],
    fallthrough: [7029],
    returns: [2355, 2366, 2534, 7030],
  },
  type: {
    property: [2339, 2551],
    compare: [2367, 2678],
    call: [2349],
    iterate: [2488],
    operator: [2356, 2362, 2363, 2365],
    assign: [2322, 2345, 2375, 2379, 2412, 2719, 2739, 2740, 2741, 2769, 2820],
  },
};
/** @type {Map<number, { group: string, family: string }>} */
const KINDS = new Map();
for (const [group, families] of Object.entries(FAMILIES)) {
  for (const [family, codes] of Object.entries(families)) codes.forEach((code) => KINDS.set(code, { group, family }));
}

/** @type {(variant: Variant, options: Options) => void} */
export function score(variant, options) {
  /** @type {Record<string, Record<string, number>>} */
  const tally = { reports: { right: 0, false: 0 } };
  const differences = [];
  for (const entry of packages(options.only).filter((it) => !it.speedOnly)) {
    const folder = projectFolder(entry, variant);
    const { reports, reads } = answers(folder, variant === "projects" ? "errors and types" : "errors");
    const errors = errorVerdicts(reports, rows(options, "check", folder));
    const types = reads.length ? typeVerdicts(reads, rows(options, "types", folder)) : [];
    for (const { measure, verdict, at, detail } of [...errors, ...types]) {
      const counts = (tally[measure] ??= { right: 0 });
      counts[verdict] = (counts[verdict] ?? 0) + 1;
      const where = `${entry.name}/${at.file}:${at.line}:${at.column}`;
      if (verdict !== "right") differences.push(`${measure} ${verdict}\t${where}\t${detail.split("\n")[0]}\n`);
    }
  }
  for (const [measure, counts] of Object.entries(tally).sort()) {
    const total = Object.values(counts).reduce((a, b) => a + b);
    const share = total ? `${((100 * counts.right) / total).toFixed(1)}%` : "-";
    const parts = Object.entries(counts).map(([verdict, count]) => `${count} ${verdict}`);
    console.log(`  ${measure.padEnd(15)}${share.padStart(7)}   ${parts.join(", ")}`);
  }
  const list = path.join(WORK, `${variant}.differences.tsv`);
  fs.writeFileSync(list, differences.sort().join(""));
  console.log(`  ${differences.length} differences, listed in ${list}`);
}

/**
 * @template Row
 * @param {Options} options
 * @param {"check" | "types"} command
 * @param {string} cwd
 * @returns {Row[]}
 */
function rows({ strait, flags }, command, cwd) {
  const run = spawnSync(strait, [command, ...flags, "--format", "json"], { cwd, encoding: "utf8", maxBuffer: 2 ** 29 });
  if (run.status !== 0 && run.status !== 1) throw new Error(`${cwd}: strait ${command}: ${run.error ?? run.stderr}`);
  return run.stdout.split("\n").flatMap((line) => (line ? JSON.parse(line) : []));
}

/** @type {(outer: Place, inner: Place) => boolean} */
const covers = (outer, inner) => outer.file === inner.file && outer.line <= inner.line && inner.line <= outer.endLine;

/** @type {(wanted: Report[], rows: DiagnosticRow[]) => Verdict[]} */
function errorVerdicts(wanted, rows) {
  const errors = rows.filter((row) => row.severity === "error");
  const found = errors.map((row) => ({ ...row, family: KINDS.get(Number(row.code.replace("TS", "")))?.family }));
  const ofTheirs = wanted.flatMap((at) => {
    const kind = KINDS.get(at.code);
    if (!kind) return [];
    const verdict = found.some((got) => got.family === kind.family && covers(at, got)) ? "right" : "missed";
    return { measure: `${kind.group}-errors`, verdict, at, detail: `TS${at.code} ${at.message}` };
  });
  const ofOurs = found.map((at) => {
    // tsc may point deep into a long expression where strait names the whole of it.
    const inside = at.family === "assign" ? wanted.filter((want) => KINDS.get(want.code)?.family === "assign") : [];
    const isShared = wanted.some((want) => covers(want, at)) || inside.some((want) => covers(at, want));
    return { measure: "reports", verdict: isShared ? "right" : "false", at, detail: `${at.code} ${at.message}` };
  });
  return [...ofTheirs, ...ofOurs];
}

/** @type {(wanted: Read[], rows: TypeRow[]) => Verdict[]} */
function typeVerdicts(wanted, rows) {
  /** @type {(at: Place) => string} */
  const key = (at) => `${at.file}:${at.line}:${at.column}:${at.endLine}:${at.endColumn}`;
  const byPlace = new Map(rows.map((row) => [key(row), row]));
  return wanted.map((at) => {
    const got = byPlace.get(key(at));
    const verdict = !got?.members ? "unresolved" : haveSameMembers(at.members, got.members) ? "right" : "wrong";
    return { measure: `${at.kind}-types`, verdict, at, detail: `tsc: ${at.type}  strait: ${got?.type ?? "no answer"}` };
  });
}

/** @type {(wanted: string[][], printed: string[]) => boolean} */
function haveSameMembers(wanted, printed) {
  const unmatched = [...wanted];
  // Named members first: a bare `{…}` would also fit an aliased one.
  const got = printed.map((member) => head(member)).sort((a, b) => Number(a === "{…}") - Number(b === "{…}"));
  /** @type {(name: string) => boolean} */
  const match = (name) => {
    const exact = unmatched.findIndex((names) => names[0] === name);
    const index = exact >= 0 ? exact : unmatched.findIndex((names) => names.includes(name));
    return index >= 0 && unmatched.splice(index, 1).length > 0;
  };
  return got.length === wanted.length && got.every(match);
}
