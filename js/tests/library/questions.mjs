// What a file and a host answer as plain data.
import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { last } from "../installation.mjs";

const STALE = `type Box = { text?: string };
function clear(box: Box) { box.text = undefined; }
export function size(box: Box) {
  if (!box.text) return 0;
  clear(box);
  return box.text.length;
}`;
const FORMATS = "/** @param {number | null} n */\nexport const f = (n) => n.toFixed();";

export default ({ Host, rules, analyze }) => {
  it("answers the five questions with yes, no or nothing", () => {
    const text = `export function f(at: Date | number | null, rows: string[], raw: any) {
      [at, rows, raw];
      if (at instanceof Date && rows.length > 0) return [at, rows];
      throw 0;
      f(at, rows, 0);
    }`;
    const file = analyze(text);
    const [before, after] = ["[at, rows, raw]", "[at, rows]"].map((part) => (name) => last(text, part, name));
    const ask = (question, name, ...rest) =>
      [before(name), after(name), before("raw")].map((place) => file[question](place, ...rest));

    assert.deepEqual(ask("isDefinitelyNonNull", "at"), [false, true, undefined]);
    assert.deepEqual(ask("isNarrowedTo", "at", "Date"), [false, true, undefined]);
    assert.deepEqual(ask("mayBe", "at", "null"), [true, false, undefined]);
    assert.deepEqual(ask("isDefinitelyNonEmpty", "rows"), [false, true, undefined]);
    assert.deepEqual(
      [after("at"), last(text, "f(at, rows, 0);")].map((it) => file.isUnreachable(it)),
      [false, true],
    );
    const { declared, current, promotions, isNarrowed } = file.narrowedType(after("at"));
    file.narrowedType(after("at")).current.text = "changed by another rule";
    assert.deepEqual(file.narrowedType(after("at")).current, current);
    assert.deepEqual(current, { text: "Date", members: ["Date"], unresolved: undefined });
    assert.deepEqual(
      [declared.members.toSorted(), promotions, isNarrowed],
      [["Date", "null", "number"], [current], true],
    );
    assert.deepEqual(
      file.deadCode().map((it) => it.range),
      [last(text, "f(at, rows, 0);")],
    );
  });

  it("tells whether a variable is assigned", () => {
    const text = "export function f(c: boolean) { let a; [a, 0]; if (c) a = 1; [a, 1]; a = 2; [a, 2]; }";
    const file = analyze(text);
    const states = [0, 1, 2].map((index) => file.assignmentState(last(text, `[a, ${index}]`, "a")));
    assert.deepEqual(states, ["unassigned", "maybe", "definitely"]);
    assert.equal(file.assignmentState(last(text, "2")), undefined);
  });

  it("answers and explains in either profile", () => {
    const place = last(STALE, "box.text");
    const [plain, deep] = [undefined, "deep"].map((profile) => analyze(STALE, "main.ts", { profile }));
    assert.deepEqual(
      [plain, deep].map((it) => [it.profile(), it.isDefinitelyNonNull(place)]),
      [
        ["default", true],
        ["deep", false],
      ],
    );
    const guard = plain.explain(place).at(-1);
    assert.deepEqual([guard.kind, guard.location.line, guard.type.text], ["guard", 4, "string"]);
    assert.deepEqual(plain.diagnostics(), []);
    const [error] = deep.diagnostics();
    assert.deepEqual([error.code, error.severity], ["TS18048", "error"]);
    const location = {
      path: path.resolve("/app/main.ts"),
      range: place,
      line: 6,
      column: 10,
      endLine: 6,
      endColumn: 18,
    };
    assert.deepEqual(error.location, location);
    assert.ok(error.notes.some((note) => note.location.line === 5 && note.message !== ""));
  });

  it("gives a hazard with its evidence, as its rule does", () => {
    const file = analyze(STALE);
    const [[hazard], [finding]] = [file.hazards(), file.lint()];
    assert.deepEqual([hazard.kind, finding.code, hazard.location.line], ["staleNarrowing", "stale-narrowing", 6]);
    assert.ok(hazard.notes.some((note) => note.location.line === 2));
    assert.deepEqual([finding.notes, finding.suggestions], [hazard.notes, [hazard.suggestion]]);
  });

  it("runs the rules at their levels, with fixes", () => {
    const file = analyze(FORMATS, "main.js");
    const [{ code, severity, fix }, ...others] = file.lint();
    assert.deepEqual([code, severity, others], ["unsafe-formatting-methods", "warning", []]);
    const dot = FORMATS.lastIndexOf(".");
    assert.deepEqual(fix.edits, [{ range: [dot, dot], text: "?" }]);
    assert.equal(file.lint({ rules: { [code]: "error" } })[0].severity, "error");
    assert.deepEqual(file.lint({ rules: { [code]: "off" } }), []);
    assert.deepEqual([file.hasCode(), file.isTypeChecked(), file.diagnostics()], [true, false, []]);
    assert.equal(file.hasStrictNullChecks(), true);

    const levels = Object.fromEntries(rules().map((rule) => [rule.name, rule.defaultLevel]));
    assert.deepEqual([levels[code], levels["unnecessary-condition"]], ["warn", "off"]);
  });

  it("tells syntax errors from type errors and from findings", () => {
    const file = analyze("export const f = (a?: string) => a.length;\nlet b = ;");
    const codes = [file.diagnostics(), file.syntaxErrors(), file.lint()].map((all) => all.map((it) => it.code));
    assert.deepEqual(codes, [["TS18048", "TS1109"], ["TS1109"], []]);
  });

  it("honours and lists ignore comments", () => {
    const file = analyze(`${FORMATS} // strait-ignore unsafe-formatting-methods`, "main.js");
    assert.deepEqual(file.lint(), []);
    assert.deepEqual(
      file.ignoreComments().map((it) => [it.rules, it.line.line]),
      [[["unsafe-formatting-methods"], 2]],
    );
  });

  it("gives a function's flow graph, or the top level's", () => {
    const file = analyze(STALE);
    const { nodes, edges } = file.flowGraph(last(STALE, "clear(box)"));
    assert.deepEqual(
      nodes.map((node) => node.kind),
      ["start", "exit", "call", "exit"],
    );
    assert.deepEqual(
      edges.filter((edge) => edge.from === 0).map((edge) => edge.conditions.length),
      [1, 1],
    );
    assert.deepEqual(
      file.flowGraph().nodes.map((node) => node.kind),
      ["start", "end"],
    );
  });

  it("answers for all files of a host", () => {
    const host = Host.inMemory();
    const files = {
      "tsconfig.json":
        '{ "compilerOptions": { "allowJs": true }, "strait": { "profile": "deep", "rules": { "$": "off" } } }',
      "a.ts": "import { b } from './b';\nimport gone from 'gone';\nexport const a = [b.length, gone];",
      "b.ts": "export declare const b: string | null;",
      "c.js": FORMATS,
      "d.gts": "",
    };
    host.apply(Object.entries(files).map(([name, text]) => ({ kind: "write", path: `/app/${name}`, text })));
    host.load(["/app"]);
    const at = (name) => path.resolve("/app", name);

    assert.deepEqual(host.files(), ["a.ts", "b.ts", "c.js"].map(at));
    assert.deepEqual([host.has("/app/a.ts"), host.has("/app/d.gts"), host.leftOut()], [true, false, [at("d.gts")]]);
    assert.deepEqual(
      host.check().map((it) => it.code),
      ["TS18047", "unsafe-formatting-methods"],
    );
    assert.deepEqual(
      host.lint().map((it) => it.location.path),
      [at("c.js")],
    );
    assert.deepEqual(host.settings(), [{ config: at("tsconfig.json"), profile: "deep", rules: { $: "off" } }]);
    assert.deepEqual(host.unresolvedImports(), [{ path: at("a.ts"), specifier: "gone", awaitsInstallation: false }]);
    assert.ok(host.problems().some((it) => it.impact === "partial" && it.message.includes("no rule `$`")));

    const file = host.file("/app/a.ts");
    assert.deepEqual(file.settings(), host.settings()[0]);
    assert.deepEqual(
      file.definitions(last(files["a.ts"], "b.length", "b")).map((it) => it.path),
      [at("b.ts")],
    );
    const { reads, resolved, unresolved } = file.coverage();
    assert.deepEqual([reads - resolved, Object.values(unresolved)], [1, [1]]);
  });
};
