// `why`, on the traces of programs that a bundler has built.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { build } from "esbuild";
import { install, run } from "./installation.mjs";

const { require, project } = install();
const { Host } = require("strait");

const FILES = {
  ".gitignore": "dist",
  "src/users.ts": `export interface User { id: number; name: string }
const users: User[] = [{ id: 1, name: "a" }];

export function userOf(id: number): User {
  return users.find((user) => user.id === id)!;
}`,
  "src/main.ts": `import { type User, userOf } from "./users";

function greeting(user: User): string {
  return "Hello " + user.name;
}
if (process.argv.length > 99) greeting(undefined!);
console.log(greeting(userOf(process.argv.length)));`,
};

async function crash(options, flags = []) {
  const folder = project(FILES);
  await build({ absWorkingDir: folder, entryPoints: ["src/main.ts"], outdir: "dist", bundle: true, ...options });
  const host = Host.onDisk();
  host.load([folder]);
  return { folder, host, trace: run(process.execPath, [...flags, "dist/main.js"], folder).stderr };
}

const brief = ({ location }) => `${path.basename(location.path)}:${location.line}`;

for (const [name, options, flags] of [
  ["beside a bundle", { sourcemap: true }],
  ["inside a minified bundle", { sourcemap: "inline", minify: true }],
  ["that a minified bundle does not name", { sourcemap: "external", minify: true }],
  ["that node has applied", { sourcemap: true, minify: true }, ["--enable-source-maps"]],
]) {
  it(`follows a source map ${name}`, async () => {
    const { host, trace } = await crash(options, flags);
    const { values, origins } = host.why(trace);
    assert.equal(values.map((location) => brief({ location })).join(), "main.ts:4");
    assert.deepEqual(origins.map(brief), ["users.ts:5"]);
    assert.equal(origins[0].kind, "lookup");
    assert.equal(brief(origins[0].steps.at(-1)), "main.ts:7");
  });
}

it("says that the source has changed since the build", async () => {
  const { folder, host, trace } = await crash({ sourcemap: true });
  fs.writeFileSync(path.join(folder, "src/main.ts"), `\n${FILES["src/main.ts"]}`);
  host.refresh();
  assert.throws(() => host.why(trace), { code: "unusable-trace", message: /main\.ts:4: the source does not fit/ });
});

it("takes a place, and then lists every caller", () => {
  const [host, folder] = [Host.onDisk(), project(FILES)];
  host.load([folder]);
  const place = { path: path.join(folder, "src/main.ts"), line: 4 };
  assert.deepEqual(host.why(place).origins.map(brief), ["main.ts:6", "users.ts:5"]);
  assert.throws(() => host.why({ ...place, line: 0 }), { code: "invalid-argument" });
});
