// Which text and which config the plug-in goes by, in a linter that keeps running.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import typescriptEslint from "typescript-eslint";
import { write } from "../installation.mjs";
import { FORMATS, NEEDLESS, SURE, UNSURE, USER } from "./samples.mjs";

export default ({ ESLint, project, require }) => {
  const strait = require("strait/eslint");
  const overrideConfig = [
    { files: ["**/*.ts"], languageOptions: { parser: typescriptEslint.parser } },
    strait.configs.recommended,
    { rules: { "strait/unnecessary-condition": "warn" } },
  ];

  function linter(files) {
    const cwd = project(files);
    const eslint = new ESLint({ cwd, overrideConfigFile: true, overrideConfig });
    const messages = async (filePath, text) =>
      (await (text === undefined ? eslint.lintFiles([filePath]) : eslint.lintText(text, { filePath })))[0].messages;
    return { cwd, messages, count: async (...what) => (await messages(...what)).length };
  }

  for (const [kind, config] of Object.entries({ "a config": { "jsconfig.json": "{}" }, "no config": {} })) {
    it(`lints the text that it is given, saved or not, with ${kind}`, async () => {
      const { count } = linter({ ...config, "a.js": SURE, "total.js": UNSURE });
      assert.deepEqual([await count("a.js"), await count("a.js", FORMATS), await count("a.js")], [0, 1, 0]);
      assert.deepEqual([await count("new.js", USER), await count("deep/er/new.js", FORMATS)], [1, 1]);
      assert.deepEqual([await count("new.js", SURE), await count("new.js", USER)], [0, 1]);
    });

    it(`sees other files change, come and not be saved, with ${kind}`, async () => {
      const { cwd, count } = linter({ ...config, "a.js": USER });
      const after = (files) => (write(cwd, files), count("a.js"));
      assert.deepEqual(
        [await after({}), await after({ "total.js": UNSURE }), await after({ "total.js": SURE })],
        [0, 1, 0],
      );
      await count("total.js", UNSURE);
      assert.equal(await count("a.js"), 0);
    });
  }

  it("works ahead in a run over many files, and is right after a change in the middle of it", async (test) => {
    const names = Array.from({ length: 12 }, (_, index) => `${index + 10}.js`);
    const { cwd, count } = linter({ ...Object.fromEntries(names.map((name) => [name, USER])), "total.js": UNSURE });
    // Files that were written a moment ago count as changed.
    for (const name of [".", ...fs.readdirSync(cwd)]) fs.utimesSync(path.join(cwd, name), 1000, 1000);
    test.mock.method(performance, "now", () => 0);
    const ahead = test.mock.method(require("strait").Host.prototype, "lintAhead");

    for (const name of names.slice(0, 6)) assert.equal(await count(name), 1);
    assert.ok(ahead.mock.callCount() > 0);
    write(cwd, { "total.js": SURE });
    for (const name of names) assert.equal(await count(name), 0);
  });

  it("gives each file its own config, whichever is linted first", async () => {
    const { count } = linter({
      "lax/tsconfig.json": '{ "compilerOptions": { "strict": false }, "include": ["src"] }',
      "lax/src/a.ts": `import "../../strict/b";\n${NEEDLESS}`,
      "lax/test/c.ts": NEEDLESS,
      "lax/d.ts": NEEDLESS,
      "strict/tsconfig.json": "{}",
      "strict/b.ts": NEEDLESS,
    });
    const counts = [];
    for (const name of ["lax/src/a.ts", "strict/b.ts", "lax/test/c.ts", "lax/d.ts", "lax/src/a.ts"])
      counts.push(await count(name));
    assert.deepEqual(counts, [0, 1, 1, 1, 0]);
  });

  it("loads each of many configs once, and few at a time, unless it is sent back and forth", async (test) => {
    const names = Array.from({ length: 12 }, (_, index) => `p${index}`);
    const filesOf = (name, index) => [
      [`${name}/tsconfig.json`, JSON.stringify({ compilerOptions: { strict: index % 3 !== 0 } })],
      [`${name}/a.ts`, NEEDLESS],
    ];
    const { count } = linter(Object.fromEntries(names.flatMap(filesOf)));
    const load = test.mock.method(require("strait").Host.prototype, "load");
    const lint = async (some) => {
      load.mock.resetCalls();
      for (const name of some) assert.equal(await count(`${name}/a.ts`), names.indexOf(name) % 3 === 0 ? 0 : 1);
      return load.mock.calls.map((call) => call.arguments[0].length);
    };

    const sizes = await lint(names);
    assert.ok(sizes.length === names.length && Math.max(...sizes) < names.length, String(sizes));
    await lint(names.slice(0, 5));
    assert.deepEqual(await lint(names.slice(0, 5)), []);
  });

  it("says once that a config is broken, and sees it mended", async () => {
    const { cwd, messages } = linter({ "tsconfig.json": "{ nonsense", "a.ts": NEEDLESS });
    const [failure, ...others] = await messages("a.ts");
    assert.match(failure.message, /^strait cannot analyse this file: .*tsconfig\.json:1:\d+: /);
    assert.deepEqual(others, []);
    write(cwd, { "tsconfig.json": "{}" });
    assert.deepEqual(
      (await messages("a.ts")).map((it) => it.ruleId),
      ["strait/unnecessary-condition"],
    );
  });
};
