// The host behind the plug-in. A linter hands over one file at a time, and never says what else has changed.
import fs from "node:fs";
import path from "node:path";
import { isMainThread } from "node:worker_threads";
import type { Levels, Problem, Profile } from "../data.js";
import { StraitError } from "../error.js";
import type { File } from "../file.js";
import { Host } from "../host.js";
import { Roots } from "./roots.js";

/** A look at the disk waits this many times as long as the last one took, so a long run spends 1% on looks. */
const PAUSE_PER_LOOK = 100;
/** So many files in a row, with no change and no longer pause in milliseconds, are a run over the project. */
const RUN = { files: 3, pause: 2000 };
const CONFIGS = ["tsconfig.json", "jsconfig.json"];

export interface Document {
  /** Absolute. */
  path: string;
  text: string;
  /** The linter's working directory. */
  cwd: string;
}

export class Workspace {
  readonly #host = Host.onDisk();
  readonly #roots = new Roots();
  readonly #rootsByFolder = new Map<string, string | undefined>();
  /** The file whose text is the linter's and not the disk's. */
  #unsaved: string | undefined;
  /** The file that is loaded for its own sake, since no root has it. */
  #stray: string | undefined;
  readonly #seenSinceLook = new Set<string>();
  #nextLook = 0;
  #streak: { first: File; files: Set<string>; end: number } | undefined;

  /** Brings the host up to date, with this text for this file. */
  turnTo(document: Document): void {
    this.#lookAtDisk(document.path);
    // An unsaved text may have been thrown away since, and nothing would tell.
    if (this.#unsaved !== undefined && this.#unsaved !== document.path) {
      this.#host.apply([{ kind: "revert", path: this.#unsaved }]);
      this.#unsaved = undefined;
    }
    this.#useRoot(this.#rootOf(document));
    if (!this.#isLoaded(document.path)) this.#adopt(document);
    if (this.file(document.path).text() !== document.text.toWellFormed()) this.#write(document);
  }

  /** Linters take a byte-order mark off before they parse. */
  file(file: string, profile?: Profile): File {
    try {
      return this.#host.file(file, { profile, countsBom: false });
    } catch (error) {
      throw (error instanceof StraitError && error.code === "unknown-file" && this.#whyUnknown(file)) || error;
    }
  }

  /** In a run, the files to come are analysed meanwhile. A linter that has threads of its own leaves no core for that. */
  expectMore(file: File, rules: Levels, profile: Profile | undefined): void {
    const goesOn = this.#streak?.first.isCurrent() && this.#streak.end > performance.now();
    const streak = (goesOn && this.#streak) || { first: file, files: new Set<string>(), end: 0 };
    const wasRun = streak.files.size >= RUN.files;
    this.#streak = { ...streak, files: streak.files.add(file.path), end: performance.now() + RUN.pause };
    if (!wasRun && streak.files.size === RUN.files && isMainThread) this.#host.lintAhead({ rules, profile });
  }

  /** A file that comes a second time starts a new run, or is being edited. */
  #lookAtDisk(file: string): void {
    if (this.#seenSinceLook.has(file) || performance.now() >= this.#nextLook) {
      const start = performance.now();
      const hasChanged = this.#host.refresh();
      const end = performance.now();
      this.#nextLook = hasChanged ? end : end + (end - start) * PAUSE_PER_LOOK;
      this.#seenSinceLook.clear();
      this.#rootsByFolder.clear();
    }
    this.#seenSinceLook.add(file);
  }

  /** The nearest config, or else the package's folder. Loading file by file would load all again each time. */
  #rootOf({ path: file, cwd }: Document): string | undefined {
    const folder = path.dirname(file);
    if (!this.#rootsByFolder.has(folder)) {
      const manifest = (): string | undefined => nearest(folder, ["package.json"]);
      this.#rootsByFolder.set(folder, nearest(folder, CONFIGS) ?? packageFolder(manifest(), file, cwd));
    }
    return this.#rootsByFolder.get(folder);
  }

  #isLoaded(file: string): boolean {
    return this.#host.has(file) || this.#host.isIgnored(file);
  }

  #useRoot(root: string | undefined): void {
    if (root !== undefined && this.#roots.use(root)) this.#host.load(this.#roots.all());
  }

  /** For a file that is new, that has never been saved, or that its config leaves out. */
  #adopt(document: Document): void {
    const [root, folder] = [this.#rootOf(document), path.dirname(document.path)];
    const isSaved = fs.existsSync(document.path);
    // Its neighbours, such as other tests, are likely to come next.
    if (isSaved && root !== undefined && root !== folder && path.dirname(root) !== folder) this.#useRoot(folder);
    if (this.#isLoaded(document.path)) return;
    if (this.#stray !== undefined) this.#host.close(this.#stray);
    this.#stray = document.path;
    this.#write(document);
    this.#host.open(document.path);
  }

  #write({ path: file, text }: Document): void {
    this.#host.write(file, text);
    this.#unsaved = file;
  }

  #whyUnknown(file: string): StraitError | undefined {
    const problems = this.#host.problems().filter((problem) => problem.impact !== "notice");
    const isAbove = (problem: Problem): boolean => isInside(file, path.dirname(problem.path));
    const ofConfigs = problems.filter((problem) => problem.impact === "fatal" && problem.path.endsWith(".json"));
    // A broken base of the file's config may be anywhere.
    const problem = problems.find((it) => it.path === file) ?? ofConfigs.findLast(isAbove) ?? ofConfigs.at(-1);
    if (!problem) return undefined;
    const place = [problem.path, problem.line, problem.column].filter((part) => part !== undefined).join(":");
    return new StraitError("unknown-file", `${place}: ${problem.message}`);
  }
}

function nearest(folder: string, names: readonly string[]): string | undefined {
  const found = names.map((name) => path.join(folder, name)).find((file) => fs.existsSync(file));
  return found ?? (path.dirname(folder) === folder ? undefined : nearest(path.dirname(folder), names));
}

/** Nothing above the working directory is searched: a stray `package.json` may be at the top of a home folder. */
function packageFolder(manifest: string | undefined, file: string, cwd: string): string | undefined {
  if (manifest === undefined || !isInside(file, cwd)) return undefined;
  return isInside(manifest, cwd) ? path.dirname(manifest) : cwd;
}

function isInside(file: string, folder: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}
