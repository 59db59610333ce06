// Edits, in memory and on disk.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { pathToFileURL } from "node:url";
import { write } from "../installation.mjs";

const USER = "import { name } from './name';\nname.length;";
const SURE = "export declare const name: string | '  ';";
const UNSURE = "export declare const name: string | null;";

export default ({ Host, project }) => {
  const codes = (host) => host.check().map((it) => it.code);

  it("follows writes, renames and removals", () => {
    const host = Host.inMemory();
    host.write("/app/main.ts", USER);
    host.write("/app/name.ts", SURE);
    host.load(["/app"]);
    assert.deepEqual(codes(host), []);
    host.write("/app/name.ts", UNSURE);
    assert.deepEqual(codes(host), ["TS18047"]);
    host.apply([{ kind: "rename", from: "/app/name.ts", to: "/app/other.ts" }]);
    assert.deepEqual([codes(host), host.unresolvedImports().length], [[], 1]);
    host.apply([{ kind: "remove", path: "/app/other.ts" }]);
    assert.deepEqual([host.files(), host.refresh()], [[path.resolve("/app/main.ts")], false]);
  });

  it("obeys a strait.json and its baseline as they come and go", () => {
    const host = Host.inMemory();
    host.write("/app/main.ts", USER);
    host.write("/app/name.ts", UNSURE);
    host.load(["/app"]);
    host.write("/strait.json", '{ "ignore": ["app/main.ts"] }');
    assert.deepEqual([codes(host), host.isIgnored("/app/main.ts"), host.has("/app/main.ts")], [[], true, false]);
    host.write("/app/strait.json", '{ "baseline": "known.json" }');
    assert.deepEqual(codes(host), ["TS18047"]);
    const findings = [{ file: "main.ts", rule: "TS18047", code: "name.length" }];
    host.write("/app/known.json", JSON.stringify({ version: 1, findings }));
    assert.deepEqual(codes(host), []);
    host.apply([{ kind: "remove", path: "/app/known.json" }]);
    assert.deepEqual(codes(host), ["TS18047"]);
  });

  it("lays its writes over the disk", () => {
    const [folder, host] = [project({ "tsconfig.json": "{}", "main.ts": USER, "name.ts": SURE }), Host.onDisk()];
    const name = path.join(folder, "name.ts");
    host.open(pathToFileURL(name));
    host.write(name, UNSURE);
    assert.deepEqual([codes(host), fs.readFileSync(name, "utf8")], [["TS18047"], SURE]);
    host.apply([{ kind: "revert", path: name }]);
    assert.deepEqual(codes(host), []);
    write(folder, { "name.ts": UNSURE });
    host.apply([{ kind: "changedOnDisk", path: name }]);
    assert.deepEqual(codes(host), ["TS18047"]);
    host.close(name);
    host.load([]);
    assert.deepEqual(host.files(), []);
  });

  it("finds what has changed on disk, however soon and however little", () => {
    const [folder, host] = [project({ "tsconfig.json": "{}", "main.ts": USER }), Host.onDisk()];
    host.load([folder]);
    const after = (files) => (write(folder, files), host.refresh(), codes(host));

    assert.deepEqual(after({ "name.ts": UNSURE }), ["TS18047"]);
    for (let round = 0; round < 10; round++) {
      assert.deepEqual(after({ "name.ts": SURE }), []);
      assert.deepEqual(after({ "name.ts": UNSURE }), ["TS18047"]);
    }
    assert.deepEqual(after({ "tsconfig.json": '{ "compilerOptions": { "strict": false } }' }), []);
    assert.deepEqual(after({ "tsconfig.json": "{}", "main.ts": USER.replace("./name", "name") }), []);
    assert.deepEqual(after({ "node_modules/name/index.d.ts": UNSURE }), ["TS18047"]);
    fs.rmSync(path.join(folder, "main.ts"));
    assert.deepEqual(after({}), []);
  });

  it("keeps its handles if nothing has changed", () => {
    const [folder, host] = [project({ "tsconfig.json": "{}", "name.ts": SURE }), Host.onDisk()];
    for (const name of [".", ...fs.readdirSync(folder)]) fs.utimesSync(path.join(folder, name), 1000, 1000);
    host.load([path.join(folder, "tsconfig.json")]);
    const file = host.file(path.join(folder, "name.ts"));
    assert.deepEqual([host.refresh(), file.text()], [false, SURE]);
    write(folder, { "name.ts": UNSURE });
    assert.deepEqual([host.refresh(), file.isCurrent()], [true, false]);
  });
};
