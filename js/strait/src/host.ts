/// <reference lib="esnext.disposable" preserve="true" />
import { asChange, asCrashPlace, asLevels, asList, asOneOf, asOptions, asPath, asProfile, asText } from "./arguments.js";
import type { Change, Diagnostic, PathLike, Problem, Profile, Settings, UnresolvedImport } from "./data.js";
import type { CrashPlace, Why } from "./data.js";
import { decode } from "./decode.js";
import { StraitError } from "./error.js";
import { File, type LintOptions } from "./file.js";
import { addon, guarded, type Question } from "./native.js";
import { type Revision, View } from "./view.js";

export interface FileOptions {
  /** The default is that of the file's config. */
  profile?: Profile | undefined;
  /** Whether ranges count a byte-order mark, as a string from `readFileSync` does. The default is `true`. */
  countsBom?: boolean | undefined;
}

export interface CheckOptions extends LintOptions {
  /** The default is that of each file's config. */
  profile?: Profile | undefined;
}

/**
 * Any number of projects, kept up to date as their files change. It never writes to disk: its changes are laid over
 * what is there. Each change ends the files and handles that it gave out before.
 */
export class Host {
  #revision: Revision;
  readonly #files = new Map<string, File>();

  private constructor(isOnDisk: boolean) {
    if (typeof isOnDisk !== "boolean") {
      throw new StraitError("invalid-argument", "make a host with `Host.onDisk()` or `Host.inMemory()`");
    }
    this.#revision = { native: new (addon().NativeHost)(isOnDisk), state: "current" };
  }

  /** A host that reads from disk whatever was not written to it. */
  static onDisk(): Host {
    return new Host(true);
  }

  /** A host that has only the files written to it, and built-in declarations of ECMAScript. */
  static inMemory(): Host {
    return new Host(false);
  }

  /** Loads the projects of these files, folders and configs, in place of those named before. Look at `problems`. */
  load(paths: Iterable<PathLike>): void {
    this.#change({ load: asList("the paths", paths).map(asPath) });
  }

  /** Loads a file's project if need be, and says that the file is about to be edited. */
  open(path: PathLike): void {
    this.#change({ open: asPath(path) });
  }

  /** Undoes `open`. */
  close(path: PathLike): void {
    this.#change({ close: asPath(path) });
  }

  /** Adds a file, or replaces its text. */
  write(path: PathLike, text: string): void {
    this.apply([{ kind: "write", path, text }]);
  }

  /** Applies changes in order, as one step. */
  apply(changes: Iterable<Change>): void {
    this.#change({ apply: asList("the changes", changes).map(asChange) });
  }

  /** Takes in what has changed on disk, among all that loading looked at. Returns whether that was a change. */
  refresh(): boolean {
    return this.#change("refresh");
  }

  /** The analysis of a file of a loaded project, which may also be a library's. */
  file(path: PathLike, options: FileOptions = {}): File {
    const { profile, countsBom = true } = asOptions(["profile", "countsBom"], options);
    asOneOf("`countsBom`", [true, false], countsBom);
    const view = { path: asPath(path), profile: asProfile(profile), countsBom };
    const key = JSON.stringify(view);
    const file = this.#files.get(key) ?? new File(new View(this.#revision, this.#ask({ view }), view.path));
    this.#files.set(key, file);
    return file;
  }

  /** The files that a check reports on, sorted: the projects' own sources, without libraries or JSON. */
  files(): string[] {
    return this.#ask("files");
  }

  /** Whether a file is among `files`. */
  has(path: PathLike): boolean {
    return this.#ask({ has: asPath(path) });
  }

  /** Whether a `strait.json` ignores a file in the loaded paths. It is then analysed, but is not among `files`. */
  isIgnored(path: PathLike): boolean {
    return this.#ask({ isIgnored: asPath(path) });
  }

  /** The errors and the rules' findings in all files, as `strait check` gives them. It uses every core. */
  check(options: CheckOptions = {}): Diagnostic[] {
    return this.#ask({ check: asRun(options) });
  }

  /** Like `check`, with the rules' findings alone. */
  lint(options: CheckOptions = {}): Diagnostic[] {
    return this.#ask({ lint: asRun(options) });
  }

  /** Where the value behind a crash came from, given its stack trace as people paste it, or its place. */
  why(crash: string | CrashPlace): Why {
    return this.#ask(typeof crash === "string" ? { why: asText("a trace", crash) } : { whyAt: asCrashPlace(crash) });
  }

  /** @internal Starts the work of `lint` on spare cores, until the next change. */
  lintAhead(options: CheckOptions): void {
    this.#ask({ lintAhead: asRun(options) });
  }

  /** What went wrong in finding and loading the projects. */
  problems(): Problem[] {
    return this.#ask("problems");
  }

  unresolvedImports(): UnresolvedImport[] {
    return this.#ask("unresolvedImports");
  }

  /** The sources in the loaded paths that no project has. */
  leftOut(): string[] {
    return this.#ask("leftOut");
  }

  /** Those of each loaded project. */
  settings(): Settings[] {
    return this.#ask("settings");
  }

  /** Frees its memory now, rather than when it is collected. */
  dispose(): void {
    this.#revision.state = "disposed";
    this.#files.clear();
    guarded(() => this.#revision.native.dispose());
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #ask<T>(question: Question): T {
    return decode(guarded(() => this.#revision.native.askHost(JSON.stringify(question))));
  }

  #change(request: Question): boolean {
    const { native } = this.#revision;
    // A change that fails halfway has ended the views too.
    let hasChanged = this.#revision.state === "current";
    try {
      hasChanged = guarded(() => native.change(JSON.stringify(request)));
    } finally {
      if (hasChanged) {
        this.#revision.state = "changed";
        this.#revision = { native, state: "current" };
        this.#files.clear();
      }
    }
    return hasChanged;
  }
}

function asRun(options: CheckOptions): CheckOptions {
  const { profile, rules } = asOptions(["profile", "rules"], options);
  return { profile: asProfile(profile), rules: asLevels(rules) };
}
