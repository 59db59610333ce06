// The plug-in and the helper under a real ESLint.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { pathToFileURL } from "node:url";
import typescriptEslint from "typescript-eslint";
import { JS, node } from "../installation.mjs";
import { EXAMPLE, FORMATS, NEEDLESS, UNGUARDED, UNGUARDED_USES } from "./samples.mjs";

const README = fs.readFileSync(path.join(JS, "../README.md"), "utf8");
const brief = (message) => `${message.line}:${message.column} ${message.ruleId}`;

export default ({ ESLint, Linter, RuleTester, project, require }) => {
  const [strait, { Host, rules }] = [require("strait/eslint"), require("strait")];
  const typescript = { files: ["**/*.ts"], languageOptions: { parser: typescriptEslint.parser } };
  const only = (rules) => ({ plugins: { strait }, rules });

  async function lint(files, name, overrideConfig, options = {}) {
    const eslint = new ESLint({ cwd: project(files), overrideConfigFile: true, overrideConfig, ...options });
    return (await eslint.lintFiles([name]))[0];
  }

  it("works with the README's set-up, and suggests what may change the program", async () => {
    const config = /```js\r?\n([^`]*strait\/eslint[^`]*)```/.exec(README)[1];
    const cwd = project({ "eslint.config.mjs": config, "a.js": `\ufeff${FORMATS}` });
    const [{ messages, output }] = await new ESLint({ cwd, fix: true }).lintFiles(["a.js"]);
    assert.deepEqual([messages.map(brief), output], [["2:34 strait/unsafe-formatting-methods"], undefined]);
    const [{ severity, endColumn, message, suggestions }] = messages;
    assert.deepEqual([severity, endColumn], [1, 41]);
    assert.match(message, /`toFixed` is called on a value that may be null/);
    const [{ desc, fix }] = suggestions;
    assert.match(desc, /optional chain/);
    assert.equal(
      FORMATS.slice(0, fix.range[0]) + fix.text + FORMATS.slice(fix.range[1]),
      FORMATS.replace("n.to", "n?.to"),
    );
  });

  it("applies only a safe fix, offers the others, and gives the notes", async (test) => {
    const host = Host.inMemory();
    host.write("/a.js", "");
    host.open("/a.js");
    const edit = (text, isSafe) => ({ title: `Use ${text}`, edits: [{ range: [0, 1], text }], isSafe });
    // Which rules have safe fixes, suggestions or notes is for them to say, and may change.
    test.mock.method(Object.getPrototypeOf(host.file("/a.js")), "lint", function () {
      const location = { path: this.path, range: [0, 1], line: 1 };
      const elsewhere = { ...location, path: path.join(this.path, "../b.js"), line: 7 };
      const notes = [
        { location, message: "here" },
        { location: elsewhere, message: "there" },
      ];
      const fix = this.text() === "a" ? edit("b", true) : edit("c", false);
      return [
        { location, code: "unnecessary-condition", message: "found", notes, fix, suggestions: [edit("d", false)] },
      ];
    });
    const config = only({ "strait/unnecessary-condition": "warn" });
    const { output, messages } = await lint({ "a.js": "a" }, "a.js", config, { fix: true });
    assert.deepEqual([output, messages[0].message], ["b", "found (line 1: here; b.js:7: there)"]);
    assert.deepEqual(
      messages[0].suggestions.map((it) => it.desc),
      ["Use c", "Use d"],
    );
  });

  it("has every rule, and recommends those that are on by default", () => {
    assert.deepEqual(
      Object.keys(strait.rules),
      rules().map((rule) => rule.name),
    );
    const byDefault = rules().filter((rule) => rule.defaultLevel !== "off");
    assert.deepEqual(
      Object.keys(strait.configs.recommended.rules),
      byDefault.map((rule) => `strait/${rule.name}`),
    );
    const all = Object.fromEntries(rules().map((rule) => [`strait/${rule.name}`, "error"]));
    const linter = new Linter({ cwd: project({}) });
    assert.deepEqual(linter.verify("export const a = 1;", [strait.configs.recommended, only(all)], "a.js"), []);
  });

  it("has a config for the suspicious rules, which goes beside the recommended ones", async () => {
    const { recommended, suspicious } = strait.configs;
    const members = rules().filter((rule) => rule.group === "suspicious");
    assert.deepEqual(
      Object.entries(suspicious.rules),
      members.map((rule) => [`strait/${rule.name}`, ["warn", { reach: "default" }]]),
    );
    const config = [recommended, suspicious, { settings: { strait: { profile: "deep" } } }];
    const { messages } = await lint({ "a.js": FORMATS }, "a.js", config);
    assert.deepEqual(messages.map(brief), ["2:34 strait/unsafe-formatting-methods"]);
  });

  it("works with typescript-eslint's parser and no project, and gives none of tsc's errors", async () => {
    const files = { "tsconfig.json": "{}", "a.ts": `${NEEDLESS}\nexport const g = (a?: string) => a.length;` };
    const config = [typescript, strait.configs.recommended];
    assert.deepEqual((await lint(files, "a.ts", config)).messages, []);
    for (const level of ["error", ["error", { reach: "default" }]]) {
      const { messages } = await lint(files, "a.ts", [...config, only({ "strait/unnecessary-condition": level })]);
      assert.deepEqual(messages.map(brief), ["2:1 strait/unnecessary-condition"]);
    }
  });

  it("gives a lost narrowing its evidence, and a suggestion that mends it", async () => {
    const files = {
      "clear.ts": "export function clear(box: { text?: string }) {\n  box.text = undefined;\n}",
      "a.ts": `import { clear } from "./clear";
        export function size(box: { text?: string }) {
          if (!box.text) return "😀";
          clear(box);
          return box.text.length;
        }`,
    };
    const config = [typescript, strait.configs.recommended];
    const { messages } = await lint(files, "a.ts", config);
    assert.deepEqual(messages.map(brief), ["5:18 strait/stale-narrowing"]);
    assert.match(messages[0].message, /\(line 3: .*; clear\.ts:2: /);
    const { range, text } = messages[0].suggestions[0].fix;
    const mended = files["a.ts"].slice(0, range[0]) + text + files["a.ts"].slice(range[1]);
    assert.deepEqual((await lint({ ...files, "a.ts": mended }, "a.ts", config)).messages, []);
  });

  it("fixes what cannot change the program", async () => {
    const text = "\ufeffexport const f = (name: string) => ['😀', name!.length];\r\n";
    const config = [typescript, only({ "strait/unnecessary-assertion": "error" })];
    assert.equal((await lint({ "a.ts": text }, "a.ts", config, { fix: true })).output, text.replace("!", ""));
  });

  it("gives a rule its quiet default if it is recommended, and its full reach if it is named", async () => {
    const files = { "a.ts": "export const f = (rows: Date[]) => rows[0].getTime();" };
    const count = async (...config) => (await lint(files, "a.ts", [typescript, ...config])).messages.length;
    const named = only({ "strait/unsafe-array-operations": "error" });
    assert.deepEqual([await count(strait.configs.recommended), await count(named)], [0, 1]);
    const full = only({ "strait/unsafe-array-operations": ["error", { reach: "full" }] });
    assert.equal(await count(strait.configs.recommended, full), 1);
  });

  it("lets a project's config turn off a recommended rule, but not a named one", async () => {
    const config = '{ "strait": { "rules": { "unsafe-formatting-methods": "off" } } }';
    const files = { "jsconfig.json": config, "a.js": FORMATS };
    assert.equal((await lint(files, "a.js", strait.configs.recommended)).messages.length, 0);
    assert.equal((await lint(files, "a.js", only({ "strait/unsafe-formatting-methods": "warn" }))).messages.length, 1);
  });

  it("obeys strait.json and its baseline, and sees them change", async () => {
    const cwd = project({ "a.js": FORMATS });
    const eslint = new ESLint({ cwd, overrideConfigFile: true, overrideConfig: strait.configs.recommended });
    const said = async (files) => {
      for (const [name, json] of Object.entries(files)) fs.writeFileSync(path.join(cwd, name), JSON.stringify(json));
      return (await eslint.lintFiles(["a.js"]))[0].messages.map((it) => it.message.slice(0, 47));
    };
    const [finding] = await said({});
    const overrides = [{ files: ["*.js"], rules: { recommended: "off" } }];
    assert.deepEqual(await said({ "strait.json": { ignore: ["a.js"] } }), []);
    assert.deepEqual(await said({ "strait.json": { overrides } }), []);
    assert.deepEqual(await said({ "strait.json": { ignores: [] } }), [
      "strait.json:1:2: there is no key `ignores`; did",
      finding,
    ]);
    assert.deepEqual(await said({ "strait.json": { baseline: "known.json" } }), [finding]);
    node([require.resolve("strait").replace("index.js", "command.js"), "lint", "--update-baseline"], cwd);
    assert.deepEqual(await said({}), []);
    assert.deepEqual(await said({ "known.json": { version: 9 } }), [
      "known.json: the baseline has version 9, and thi",
      finding,
    ]);
  });

  it("keeps braces in the user's code out of its templates", async () => {
    const files = { "a.ts": NEEDLESS.replace("string", "'{{text}}'") };
    const { messages } = await lint(files, "a.ts", [typescript, only({ "strait/unnecessary-condition": "warn" })]);
    assert.equal(messages[0].message.split("{{text}}").length, 2);
  });

  it("runs the example of a custom rule", async () => {
    const folder = project({ "rule.mjs": EXAMPLE });
    const { default: rule } = await import(pathToFileURL(path.join(folder, "rule.mjs")));
    const config = { plugins: { own: { rules: { rule } } }, rules: { "own/rule": "error" } };
    for (const languageOptions of [{}, typescript.languageOptions]) {
      const { messages } = await lint({ "a.js": UNGUARDED }, "a.js", { ...config, languageOptions });
      assert.deepEqual(
        messages.map((it) => `${it.line}:${it.column} ${it.message}`),
        UNGUARDED_USES,
      );
    }
    assert.ok(EXAMPLE.trimEnd().split("\n").length < 40);
    assert.deepEqual((await lint({ "a.vue": UNGUARDED }, "a.vue", { ...config, files: ["*.vue"] })).messages, []);

    const cases = (code) => ({
      valid: ["[1][0].toFixed();"],
      invalid: [{ code, errors: [{ messageId: "unguarded" }] }],
    });
    new RuleTester().run("nameless", rule, cases("export default 'a' / 2;"));
    new RuleTester({ languageOptions: typescript.languageOptions }).run("typed", rule, cases("(a: string) => a / 2;"));
  });

  it("gives a custom rule either profile, beside the plug-in's rules", async () => {
    const seen = [];
    const create = (context) => {
      const files = [strait.analysisOf(context), strait.analysisOf(context, { profile: "default" })];
      return { "Program:exit": () => seen.push(...files.map((file) => file.profile())) };
    };
    const own = { plugins: { own: { rules: { rule: { create } } } }, rules: { "own/rule": "error" } };
    const config = [own, strait.configs.recommended, { settings: { strait: { profile: "deep" } } }];
    const { messages } = await lint({ "a.js": FORMATS }, "a.js", config);
    assert.deepEqual([messages.length, seen], [1, ["deep", "default"]]);
    const misspelt = [strait.configs.recommended, { settings: { strait: { profile: "Deep" } } }];
    await assert.rejects(lint({ "a.js": "" }, "a.js", misspelt), /`profile` must be "default" or "deep"/);
  });
};
