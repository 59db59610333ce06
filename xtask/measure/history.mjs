// Lints public repositories as each stood just before a crash was fixed, and counts the crashes that get a finding.
//
// The list has a row for each fix, under a header that names at least these columns, with tabs between them:
// repository (`owner/name`), fix (a commit), file and lines (where it threw, in the fix's parent), and evidence.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";

const { values, positionals: flags } = parseArgs({
  allowPositionals: true,
  options: { strait: { type: "string" }, fixes: { type: "string" }, clones: { type: "string" } },
});

/** Writes out a commit's tree, and lints the package that holds `file`. */
function findingsAt(clone, commit, file) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "strait-history-"));
  try {
    const env = { ...process.env, GIT_INDEX_FILE: path.join(folder, ".index") };
    execFileSync("git", ["-C", clone, "read-tree", commit], { env });
    const listed = execFileSync("git", ["-C", clone, "ls-files", "-z"], { env, encoding: "utf8", maxBuffer: 2 ** 28 });
    const wanted = listed.split("\0").filter((it) => /\.([cm]?[jt]sx?|vue|svelte|astro)$|(^|\/)(package|[tj]sconfig[^/]*)\.json$/.test(it));
    // A file that the clone lacks is left out.
    spawnSync("git", ["-C", clone, `--work-tree=${folder}`, "checkout-index", "-z", "--stdin"], { env, input: wanted.join("\0") });
    let root = path.dirname(file);
    while (root !== "." && !fs.existsSync(path.join(folder, root, "package.json"))) root = path.dirname(root);
    const run = spawnSync(values.strait, ["lint", "--format", "json", ...flags, root], { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 });
    if (run.status !== 0 && run.status !== 1) throw new Error(`lint failed at ${commit}: ${run.stderr}`);
    return run.stdout.split("\n").filter(Boolean).map((line) => JSON.parse(line)).filter((it) => !it.code.startsWith("TS"));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** The rule of a finding within a line of the crash, by its place or a note's, that has fewer findings after the fix. */
function ruleThatFinds({ repository, fix, file, lines }) {
  const folder = path.join(values.clones, repository.replace("/", "+"));
  const clone = fs.existsSync(path.join(folder, "repo")) ? path.join(folder, "repo") : folder;
  const [first, last = first] = lines.split("-").map(Number);
  const isAtCrash = (place) => path.normalize(place.file) === file && first - 1 <= place.line && place.line <= last + 1;
  const before = findingsAt(clone, `${fix}^`, file);
  const atCrash = before.filter((finding) => [finding, ...(finding.notes ?? [])].some(isAtCrash));
  const after = atCrash.length ? findingsAt(clone, fix, file) : [];
  const countLike = (all, { file, code }) => all.filter((it) => it.file === file && it.code === code).length;
  return atCrash.find((finding) => countLike(after, finding) < countLike(before, finding))?.code;
}

const [columns, ...rows] = fs.readFileSync(values.fixes, "utf8").trim().split(/\r?\n/).map((line) => line.split("\t"));
const results = rows.map((row) => {
  const fix = Object.fromEntries(columns.map((name, at) => [name, row[at]]));
  const rule = ruleThatFinds(fix);
  console.log([rule ?? "missed", fix.repository, fix.fix.slice(0, 8), `${fix.file}:${fix.lines}`].join("\t"));
  return { isFound: rule !== undefined, hasEvidence: fix.evidence === "yes" };
});
const share = (all) => `${all.filter((it) => it.isFound).length} of ${all.length}`;
console.log(`${share(results)} fixes found; ${share(results.filter((it) => it.hasEvidence))} with evidence`);
