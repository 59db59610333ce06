// Components under their own parsers, and blocks that are cut from other files.
import assert from "node:assert/strict";
import { it } from "node:test";
import svelteParser from "svelte-eslint-parser";
import vueParser from "vue-eslint-parser";

const CRASH = "function size() { return ['😀', late.length]; } size(); const late = [1];";

export default ({ ESLint, project, require }) => {
  const { recommended } = require("strait/eslint").configs;

  async function places(files, config) {
    const eslint = new ESLint({ cwd: project(files), overrideConfigFile: true, overrideConfig: [recommended, config] });
    const results = await eslint.lintFiles(Object.keys(files).slice(0, 1));
    return results[0].messages.map((message) => `${message.line}:${message.column} ${message.ruleId}`);
  }

  for (const [name, parser] of Object.entries({ "a.vue": vueParser, "a.svelte": svelteParser })) {
    it(`lints ${name} at its true positions, with any config`, async () => {
      const text = `\ufeff<template><p>é 😀</p></template>\r\n<script>\r\n${CRASH}\r\n</script>\r\n`;
      for (const config of ["{}", '{ "files": [] }', '{ "extends": "./.generated/tsconfig.json" }']) {
        const found = await places(
          { [name]: text, "tsconfig.json": config },
          { files: [name], languageOptions: { parser } },
        );
        assert.deepEqual(found, ["3:33 strait/early-use"], config);
      }
    });
  }

  it("passes over the blocks that a processor cuts from a file", async () => {
    const processor = {
      preprocess: (text) => [{ text: text.split("```")[1], filename: "0.js" }],
      postprocess: (messages) => messages.flat(),
    };
    assert.deepEqual(await places({ "a.md": `# A\n\`\`\`\n${CRASH}\n\`\`\`\n` }, { files: ["*.md"], processor }), []);
  });
};
