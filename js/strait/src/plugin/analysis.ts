// The analysis of the file that a linter is at.
import path from "node:path";
import { asOptions, asProfile, invalid } from "../arguments.js";
import type { Diagnostic, Levels, Profile } from "../data.js";
import type { File } from "../file.js";
import type { FileContext } from "./linter.js";
import { settingsOf } from "./settings.js";
import { Workspace } from "./workspace.js";

export interface AnalysisOptions {
  /** The default is `settings.strait.profile` of the linter's config, or else that of the file's own config. */
  profile?: Profile | undefined;
}

interface Language {
  parser?: { meta?: { name?: unknown } };
  parserOptions?: { ecmaFeatures?: { jsx?: unknown } };
}

const SOURCE = /\.([cm]?[jt]s|[jt]sx)$/;
const COMPONENT = /\.(vue|svelte|astro)$/;
/** oxlint hands over a component's scripts one by one, without these. */
const SCRIPT_OPENER = /<script[\s>]|^\s*---/;
/** What ESLint calls a text that was given no name. */
const NAMELESS = /^<(input|text)>$/;

let workspace: Workspace | undefined;
/** By the tree, which is new each time that a file is linted. oxlint reuses its `sourceCode`. */
const analyses = new WeakMap<object, Map<Profile | undefined, File>>();

/**
 * For a rule of your own: the analysis of the text that is being linted, which takes the rule's nodes as they are.
 * It is `undefined` for a file of another language, and for a block that a processor has cut from a file.
 */
export function analysisOf(context: FileContext, options: AnalysisOptions = {}): File | undefined {
  if (typeof (context as Partial<FileContext> | undefined)?.sourceCode?.text !== "string") {
    throw invalid("the context", "what a rule's `create` is given", context);
  }
  const file = pathOf(context);
  const isWhole = SOURCE.test(file) || (COMPONENT.test(file) && SCRIPT_OPENER.test(context.sourceCode.text));
  if (!isWhole || isExcerpt(context)) return undefined;
  const profile = asProfile(asOptions(["profile"], options).profile) ?? settingsOf(context).profile;

  const { ast, text } = context.sourceCode;
  const byProfile = analyses.get(ast) ?? new Map<Profile | undefined, File>();
  const known = byProfile.get(profile);
  if (known?.isCurrent()) return known;
  workspace ??= new Workspace();
  // Another rule may hold the analysis under another profile, which a change would end.
  const isInUse = [...byProfile.values()].some((other) => other.isCurrent());
  if (!isInUse) workspace.turnTo({ path: file, text, cwd: context.cwd });
  const analysis = workspace.file(file, profile);
  analyses.set(ast, byProfile.set(profile, analysis));
  return analysis;
}

export function findingsOf(context: FileContext, rules: Levels): Diagnostic[] {
  const file = analysisOf(context);
  if (!file) return [];
  workspace?.expectMore(file, rules, settingsOf(context).profile);
  return file.lint({ rules });
}

/** A block of Markdown, say. It has a name, but no place among the files that it could import from. */
function isExcerpt({ filename, physicalFilename }: FileContext): boolean {
  return physicalFilename !== undefined && physicalFilename !== filename;
}

function pathOf({ filename, cwd, languageOptions }: FileContext): string {
  if (!NAMELESS.test(path.basename(filename))) return path.resolve(cwd, filename);
  const { parser, parserOptions }: Language = languageOptions ?? {};
  const isTypeScript = String(parser?.meta?.name).includes("typescript");
  const extension = isTypeScript ? (parserOptions?.ecmaFeatures?.jsx ? "tsx" : "ts") : "jsx";
  return path.resolve(cwd, `__linted_text__.${extension}`);
}
