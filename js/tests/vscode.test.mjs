// The extension's package, and its parts that need no VS Code.
import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { it } from "node:test";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { build } from "esbuild";
import yauzl from "yauzl";
import { emptyFolder, filesIn, install, JS, run, write } from "./installation.mjs";

async function source(name) {
  const outfile = path.join(emptyFolder(), "part.mjs");
  await build({
    entryPoints: [path.join(JS, "vscode/src", name)],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
  });
  return import(pathToFileURL(outfile));
}

async function unpacked(archive) {
  const [folder, zip] = [emptyFolder(), await promisify(yauzl.open)(archive, { autoClose: false })];
  const entries = [];
  await once(
    zip.on("entry", (entry) => entries.push(entry)),
    "end",
  );
  for (const entry of entries) {
    const file = path.join(folder, entry.fileName);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    const mode = (entry.externalFileAttributes >>> 16) & 0o777;
    await pipeline(await promisify(zip.openReadStream).call(zip, entry), fs.createWriteStream(file, { mode }));
  }
  zip.close();
  return folder;
}

const extensionFolder = path.join(await unpacked(filesIn(".", ".vsix")[0]), "extension");
const { chooseExecutable, launchOf } = await source("executable.ts");
const { page } = await source("drawing.ts");

const choose = (surroundings, log = assert.fail) =>
  chooseExecutable({ isTrusted: true, folders: [], configured: "", extensionFolder, ...surroundings }, log);

it("bundles a command that runs, and the licences of what else it bundles", () => {
  const { version, main } = JSON.parse(fs.readFileSync(path.join(extensionFolder, "package.json"), "utf8"));
  assert.equal(path.dirname(choose({})), extensionFolder);
  assert.equal(run(choose({}), ["--version"]).stdout.trim(), `strait ${version}`);
  assert.match(fs.readFileSync(path.join(extensionFolder, main), "utf8"), /strait\/flowGraph/);
  assert.match(fs.readFileSync(path.join(extensionFolder, "lib/NOTICES.txt"), "utf8"), /^vscode-languageclient$/m);
});

it("runs a project's own command, or a configured one, only if the workspace is trusted", () => {
  const { folder, project } = install(filesIn(".", ".tgz"));
  const folders = [emptyFolder(), project({})];
  const own = choose({ folders });
  assert.ok(own.startsWith(path.join(folder, "node_modules")), own);
  assert.match(run(own, ["--version"]).stdout, /^strait /);
  assert.equal(choose({ folders, configured: "bin/other" }), path.join(folders[0], "bin/other"));
  for (const configured of ["", "bin/other"])
    assert.equal(choose({ folders, configured, isTrusted: false }), choose({}));
});

it("finds a configured command by its name, and from the home folder", (test) => {
  const name = process.platform === "win32" ? "other.cmd" : "other";
  const [folders, bin, { PATH }] = [[emptyFolder()], write(emptyFolder(), { [name]: "" }), process.env];
  test.after(() => (process.env.PATH = PATH));
  process.env.PATH = `${PATH}${path.delimiter}${bin}`;
  assert.equal(choose({ folders, configured: "other" }), path.join(bin, name));
  assert.equal(choose({ folders, configured: "~/bin/other" }), path.join(os.homedir(), "bin/other"));
  assert.equal(choose({ folders, configured: "~other/a" }), path.join(folders[0], "~other/a"));
});

it("starts a Windows shim through the shell, and nothing else", () => {
  const shim = String.raw`C:\My Tools\strait.CMD`;
  assert.deepEqual(launchOf(shim, "win32"), { command: `"${shim}" lsp`, args: [], options: { shell: true } });
  for (const [command, platform] of [
    ["strait.exe", "win32"],
    ["strait.cmd", "linux"],
  ])
    assert.deepEqual(launchOf(command, platform), { command, args: ["lsp"], options: { shell: false } });
});

it("falls back on its own command if the project's lacks its native part, and says so", () => {
  const [folder, said] = [write(emptyFolder(), { "node_modules/strait/package.json": '{ "version": "1.0.0" }' }), []];
  assert.equal(
    choose({ folders: [folder] }, (message) => said.push(message)),
    choose({}),
  );
  assert.match(said.join(), /needs the package strait-lint-/);
});

it("draws a graph in which code stays text", () => {
  const range = { start: { line: 4, character: 0 }, end: { line: 4, character: 1 } };
  const nodes = [
    { kind: "start", label: "start", range: null, isDead: false },
    { kind: "loop", label: "loop", range: null, isDead: false },
    { kind: "exit", label: 'return <img src="a">', range, isDead: true },
  ];
  const edges = [
    [0, 1],
    [1, 1],
    [1, 2, "a </text> b", "c && d"],
    [1, 2],
  ].map(([from, to, ...conditions]) => {
    return { from, to, conditions, isDead: false };
  });
  const html = page({ nodes, edges }, ({ start }) => `command:go?"${start.line}`);
  const texts = [...html.matchAll(/<text [^>]*>([^<]*)<\/text>/g)].map(([, text]) =>
    text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
  );
  assert.deepEqual(texts, ["a </text> b", "c && d", "start", "loop", '5: return <img src="a">']);
  assert.match(html, /<a href="command:go\?&#34;4"><g class="node exit dead">/);
  assert.doesNotMatch(html, /NaN|undefined|<img|<script/);
});
