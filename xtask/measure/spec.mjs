// Confirms the default profile's marks in `test_data/spec` with tsc.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { WORK } from "./corpus.mjs";
import { canonical } from "./printed.mjs";

/**
 * @import { Options } from "./main.mjs"
 * @typedef {{ type: string | null, errors: string, tscType: string | null, tscErrors: string | null }} Marks
 * @typedef {{ name: string, firstLine: number, code: string, marks: Marks[] }} Source
 * @typedef {{ name: string, page: string, heading: string, options: string, sources: Source[] }} Section
 *   As `xtask/src/spec.rs` writes it.
 * @typedef {{ verdict: "confirmed" | "known to differ" | "wrong", detail: string }} Judgement
 */

const ROOT = "/app";
/** strait's built-in library has no DOM. */
const LIBRARY = { lib: ["esnext"], types: [], noEmit: true };
/** @type {Map<string, ts.SourceFile>} */
const libraries = new Map();

/** @type {(options: Options) => void} */
export function spec({ only }) {
  /** @type {Section[]} */
  const all = JSON.parse(fs.readFileSync(path.join(WORK, "spec.json"), "utf8"));
  const sections = all.filter((section) => only.test(section.name));
  if (!sections.length) throw new Error(`no section matches ${only}`);
  const tally = { confirmed: 0, "known to differ": 0, wrong: 0 };
  for (const section of sections) {
    const program = programOf(section);
    for (const { line, verdict, detail } of section.sources.flatMap((source) => verdicts(program, source))) {
      tally[verdict]++;
      const place = `test_data/spec/${section.page}:${line}`;
      if (verdict === "wrong") console.log(`  ${place}: ${section.heading}\n    ${detail}`);
    }
  }
  const counts = Object.entries(tally).map(([verdict, count]) => `${count} ${verdict}`);
  console.log(`  marks in ${sections.length} sections: ${counts.join(", ")}`);
  if (tally.wrong) throw new Error(`tsc ${ts.version} does not agree with the marks`);
}

/** @type {(section: Section) => ts.Program} */
function programOf(section) {
  const texts = new Map(section.sources.map(({ name, code }) => [`${ROOT}/${name}`, code]));
  const written = { ...LIBRARY, ...JSON.parse(`{${section.options}}`) };
  const { options, errors } = ts.convertCompilerOptionsFromJson(written, ROOT);
  if (errors.length) throw new Error(`${section.name}: ${errors[0].messageText}`);
  /** @type {ts.CompilerHost} */
  const host = {
    ...ts.createCompilerHost(options),
    getCurrentDirectory: () => ROOT,
    directoryExists: (folder) => [...texts.keys()].some((name) => name.startsWith(folder)),
    fileExists: (name) => texts.has(name),
    readFile: (name) => texts.get(name),
    realpath: (name) => name,
    getSourceFile(name, settings) {
      const text = texts.get(name);
      if (text !== undefined) return ts.createSourceFile(name, text, settings, true);
      // Parsing the libraries takes far longer than checking a section.
      const library = libraries.get(name) ?? ts.createSourceFile(name, fs.readFileSync(name, "utf8"), settings);
      libraries.set(name, library);
      return library;
    },
  };
  const roots = [...texts.keys()].filter((name) => !name.endsWith(".json"));
  return ts.createProgram(roots, options, host);
}

/** @type {(program: ts.Program, source: Source) => (Judgement & { line: number })[]} */
function verdicts(program, source) {
  const file = program.getSourceFile(`${ROOT}/${source.name}`);
  if (!file) return [];
  const reports = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  const statements = expressionsByLine(file);
  return source.marks.flatMap((marks, index) => {
    const here = reports.filter((report) => lineOf(file, report.start ?? 0) === index);
    const found = [errorVerdict(marks, here), typeVerdict(marks, program.getTypeChecker(), statements.get(index))];
    return found.flatMap((verdict) => (verdict ? { ...verdict, line: source.firstLine + index } : []));
  });
}

/** @type {(marks: Marks, reports: ts.Diagnostic[]) => Judgement | undefined} */
function errorVerdict({ errors, tscErrors }, reports) {
  if (!errors && !tscErrors && !reports.length) return;
  const codes = [...new Set(reports.map((report) => report.code))].sort((a, b) => a - b);
  const theirs = codes.map((code) => `TS${code}`).join(" ") || "none";
  const messages = reports.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n").split("\n")[0]);
  return judge(errors || "none", tscErrors, (mark) => mark === theirs, [theirs, ...messages].join(" "));
}

/** @type {(marks: Marks, checker: ts.TypeChecker, expression?: ts.Expression) => Judgement | undefined} */
function typeVerdict({ type, tscType }, checker, expression) {
  if (type === null) return;
  if (!expression) return { verdict: "wrong", detail: "no expression statement begins here" };
  const theirs = spellings(checker, checker.getTypeAtLocation(expression));
  return judge(type, tscType, (mark) => theirs.some((text) => canonical(text) === canonical(mark)), theirs[0]);
}

/**
 * A type is rightly printed by its name, by what is behind that, or member by member.
 * @type {(checker: ts.TypeChecker, type: ts.Type) => string[]}
 */
function spellings(checker, type) {
  const { NoTruncation, InTypeAlias } = ts.TypeFormatFlags;
  /** @type {(part: ts.Type, flags?: number) => string} */
  const print = (part, flags = 0) => checker.typeToString(part, undefined, NoTruncation | flags);
  const members = type.isUnion() ? [type.types.map((member) => `(${print(member)})`).join(" | ")] : [];
  return [print(type), print(type, InTypeAlias), ...members];
}

/** @type {(ours: string, stated: string | null, isTheirs: (mark: string) => boolean, theirs: string) => Judgement} */
function judge(ours, stated, isTheirs, theirs) {
  const detail = `tsc: ${theirs}  strait: ${ours}${stated === null ? "" : `  stated for tsc: ${stated}`}`;
  if (stated === null) return { verdict: isTheirs(ours) ? "confirmed" : "wrong", detail };
  return { verdict: isTheirs(stated) && !isTheirs(ours) ? "known to differ" : "wrong", detail };
}

/** @type {(file: ts.SourceFile) => Map<number, ts.Expression>} */
function expressionsByLine(file) {
  /** @type {Map<number, ts.Expression>} */
  const expressions = new Map();
  /** @type {(node: ts.Node) => void} */
  const visit = (node) => {
    ts.forEachChild(node, visit);
    if (ts.isExpressionStatement(node)) expressions.set(lineOf(file, node.getStart()), node.expression);
  };
  visit(file);
  return expressions;
}

/** @type {(file: ts.SourceFile, offset: number) => number} */
const lineOf = (file, offset) => file.getLineAndCharacterOfPosition(offset).line;
