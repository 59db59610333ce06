// What installing the tarballs gives.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import Ajv from "ajv";
import { filesIn, install, JS, node, registryPackages, run, write } from "./installation.mjs";

const split = registryPackages();
const installations = { "the packages": install(split), "the one tarball": install(filesIn(".", ".tgz")) };

for (const [name, { folder, project }] of Object.entries(installations)) {
  it(`gives the command from ${name}`, () => {
    write(folder, { "src/a.ts": "export const f = (a?: string) => a.length;" });
    const { status, stdout } = run("npx", ["--offline", "--no", "strait", "check", "src", "--format", "json"], folder);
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

it("has another name for a registry, and as one tarball depends on nothing", () => {
  const [portable, whole] = Object.values(installations).map((it) => it.require("strait/package.json"));
  assert.deepEqual([portable.name, whole.name], ["strait-lint", "strait"]);
  assert.deepEqual(
    Object.keys(whole).filter((key) => /dependencies/i.test(key)),
    [],
  );
});

it("has a schema that takes the manual's strait.json, and refuses what the command refuses", () => {
  const { require } = installations["the one tarball"];
  const fits = new Ajv().compile(require("strait/schema.json"));
  const manual = fs.readFileSync(path.join(JS, "../docs/strait-json.md"), "utf8");
  const example = JSON.parse(/```jsonc\r?\n([^`]*)```/.exec(manual)[1].replace(/ \/\/ .*/g, ""));
  const { rules } = require("strait");
  const everyRule = { rules: Object.fromEntries(rules().map(({ name }) => [name, ["warn", { reach: "full" }]])) };
  const wrong = [
    { ignores: [] },
    { rules: { "early-uses": "off" } },
    { rules: { "early-use": "warning" } },
    { rules: { suspicious: ["warn", { reach: "full" }] } },
    { overrides: [{ rules: {} }] },
  ];
  for (const config of [example, everyRule, ...wrong]) {
    const cwd = project({ "strait.json": JSON.stringify(config), "a.js": "" });
    const { status } = run(process.execPath, [path.join(folder, "node_modules/strait/lib/command.js"), "rules"], cwd);
    assert.deepEqual([fits(config), status], wrong.includes(config) ? [false, 1] : [true, 0], JSON.stringify(config));
  }
});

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
  const { status, stdout, stderr } = run("npx", ["--offline", "--no", "strait", "check", "--format", "json", JS], folder);
  assert.equal(status, 0, stdout + stderr);
});

it("names the package that is missing, or of another version", () => {
  const platform = fs.readdirSync(path.join(folder, "node_modules")).find((name) => name.startsWith("strait-lint-"));
  const bare = install(split.slice(0, 1));
  const missing = new RegExp(`strait needs the package ${platform} .* it is not installed`);

  const { status, stderr } = run("npx", ["--offline", "--no", "strait", "check"], bare.folder);
  assert.equal(status, 2);
  assert.match(stderr, missing);
  assert.throws(() => bare.require("strait").Host.onDisk(), { code: "missing-platform", message: missing });
  assert.ok(platform in bare.require("strait/package.json").optionalDependencies);

  write(bare.folder, { [`node_modules/${platform}/package.json`]: '{ "version": "0.0.1" }' });
  assert.match(
    run(process.execPath, ["-e", "require('strait/eslint')"], bare.folder).stderr,
    /cannot use strait-lint-.* 0\.0\.1/,
  );
});
