// What installing the tarballs gives.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { filesIn, install, JS, node, run, write } from "./installation.mjs";

const split = filesIn("packages", ".tgz");
const installations = { "the packages": install(split), "the one tarball": install(filesIn(".", ".tgz")) };

for (const [name, { folder, project }] of Object.entries(installations)) {
  it(`gives the command from ${name}`, () => {
    write(folder, { "src/a.ts": "export const f = (a?: string) => a.length;" });
    const { status, stdout } = run("npx", ["--offline", "strait", "check", "src", "--format", "json"], folder);
    assert.deepEqual([status, JSON.parse(stdout).code], [1, "TS18048"]);
    const { packages } = JSON.parse(fs.readFileSync(path.join(folder, "package-lock.json"), "utf8"));
    assert.deepEqual(
      Object.values(packages).filter((it) => it.hasInstallScript),
      [],
    );
  });

  it(`gives the same library and plug-in to import and require from ${name}`, () => {
    const script = `import { createRequire } from "node:module";
      import { Host, rules, StraitError } from "strait";
      import plugin, { analysisOf, configs } from "strait/eslint";
      const [library, required] = ["strait", "strait/eslint"].map(createRequire(import.meta.url));
      console.log(Host === library.Host, rules === library.rules, StraitError === library.StraitError);
      console.log(plugin === required, analysisOf === required.analysisOf, configs.recommended.plugins.strait === plugin);
      console.log(Host.inMemory().files().length === 0);`;
    assert.deepEqual(node(["main.mjs"], project({ "main.mjs": script })).split(/\s/), Array(7).fill("true"));
  });
}

const { folder, project } = installations["the packages"];

it("ends the command when its launcher is ended", async () => {
  const launcher = path.join(folder, "node_modules/strait/lib/command.js");
  const child = spawn(process.execPath, [launcher, "check", "--watch"], { cwd: project({ "a.ts": "" }) });
  await once(child.stderr, "data");
  child.kill();
  // The pipes close only once the command, which shares them, is gone too.
  const [, signal] = await once(child, "close");
  assert.equal(signal, "SIGTERM");
});

it("has declarations that fit ESLint's and Babel's", () => {
  const use = `import type { Linter, Rule } from "eslint";
    import type { Node } from "@babel/types";
    import { type Answer, Host } from "strait";
    import strait, { analysisOf } from "strait/eslint";
    export const config: Linter.Config[] = [strait.configs.recommended, { plugins: { strait } }];
    export const rule: Rule.RuleModule = { create: (context) => ({ Identifier: (node) => void analysisOf(context)?.explain(node) }) };
    export const ask = (node: Node): Answer => Host.inMemory().file("a.ts").isNarrowedTo(node, "Date");
    // @ts-expect-error
    Host.onDisk().file("a.ts", { profile: "wide" });`;
  const tools = (name) => [path.join(JS, "node_modules", name)];
  const paths = { eslint: tools("eslint/lib/types/index.d.ts"), "@babel/types": tools("@babel/types/lib/index.d.ts") };
  const compilerOptions = { module: "node16", lib: ["es2022"], types: [], strict: true, noEmit: true, paths };
  const cwd = project({ "tsconfig.json": JSON.stringify({ compilerOptions }), "a.mts": use, "b.cts": use });
  assert.equal(node(tools("typescript/lib/tsc.js"), cwd), "");
});

it("runs the program in its manual", () => {
  const manual = fs.readFileSync(path.join(JS, "../docs/javascript.md"), "utf8");
  const program = /```js\r?\n([^`]*@babel\/parser[^`]*)```/.exec(manual)[1];
  const script = program.replace("@babel/parser", import.meta.resolve("@babel/parser"));
  const promised = [...program.matchAll(/; \/\/ (\w+)/g)].map(([, printed]) => printed);
  assert.deepEqual(node(["main.mjs"], project({ "main.mjs": script })).split("\n"), promised);
});

it("passes its own check", () => {
  const { status, stdout, stderr } = run("npx", ["--offline", "strait", "check", "--format", "json", JS], folder);
  assert.equal(status, 0, stdout + stderr);
});

it("names the package that is missing, or of another version", () => {
  const [platform] = fs.readdirSync(path.join(folder, "node_modules/@strait"));
  const portable = split.toSorted((a, b) => a.length - b.length).slice(0, 1);
  const bare = install(portable);
  const missing = new RegExp(`strait needs the package @strait/${platform} .* it is not installed`);

  const { status, stderr } = run("npx", ["--offline", "strait", "check"], bare.folder);
  assert.equal(status, 2);
  assert.match(stderr, missing);
  assert.throws(() => bare.require("strait").Host.onDisk(), { code: "missing-platform", message: missing });
  assert.ok(`@strait/${platform}` in bare.require("strait/package.json").optionalDependencies);

  write(bare.folder, { [`node_modules/@strait/${platform}/package.json`]: '{ "version": "0.0.1" }' });
  assert.match(
    run(process.execPath, ["-e", "require('strait/eslint')"], bare.folder).stderr,
    /cannot use @strait.* 0\.0\.1/,
  );
});
