// The same plug-in and helper under a real oxlint.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { JS, run } from "../installation.mjs";
import { EXAMPLE, FORMATS, NEEDLESS, UNGUARDED, UNGUARDED_USES, UNSURE, USER } from "./samples.mjs";

export default ({ project, require }) => {
  function oxlint(config, files, flags = []) {
    const cwd = project({
      ".oxlintrc.json": JSON.stringify({ categories: { correctness: "off" }, ...config }),
      ...files,
    });
    const command = [path.join(JS, "node_modules/oxlint/bin/oxlint"), "--format=json", ...flags];
    const { stdout, stderr } = run(process.execPath, command, cwd);
    assert.match(stdout, /^\{/, stderr);
    return { cwd, found: JSON.parse(stdout).diagnostics };
  }

  const config = {
    jsPlugins: ["strait/eslint"],
    rules: { ...require("strait/eslint").configs.recommended.rules, "strait/unnecessary-condition": "error" },
  };

  it("runs the rules on each file", () => {
    const files = { "a.js": USER, "total.js": UNSURE, "b.ts": NEEDLESS, "c.vue": "<script>null.toFixed();</script>" };
    const found = oxlint(config, files).found.map((it) => `${it.filename}:${it.labels[0].span.line} ${it.code}`);
    assert.deepEqual(found.sort(), [
      "a.js:2 strait(unsafe-formatting-methods)",
      "b.ts:2 strait(unnecessary-condition)",
    ]);
  });

  it("applies a suggestion at its place", () => {
    const { cwd } = oxlint(config, { "a.js": `\ufeff${FORMATS}` }, ["--fix-suggestions"]);
    assert.equal(fs.readFileSync(path.join(cwd, "a.js"), "utf8"), `\ufeff${FORMATS.replace("n.to", "n?.to")}`);
  });

  it("runs the example of a custom rule", () => {
    const own = 'import rule from "./rule.mjs"; export default { meta: { name: "own" }, rules: { rule } };';
    const files = { "own.mjs": own, "rule.mjs": EXAMPLE, "a.js": UNGUARDED };
    const { found } = oxlint({ jsPlugins: ["./own.mjs"], rules: { "own/rule": "error" } }, files, ["a.js"]);
    const expected = UNGUARDED_USES.map((use) => use.replace(/:\d+/, ""));
    assert.deepEqual(
      found.map((it) => `${it.labels[0].span.line} ${it.message}`),
      expected,
    );
  });
};
