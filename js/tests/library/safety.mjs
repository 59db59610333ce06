// Mistakes are exceptions, and nothing ends the process.
import assert from "node:assert/strict";
import { it } from "node:test";
import { node } from "../installation.mjs";

const TEXT = "export const f = (a?: string) => a;";

export default ({ Host, StraitError, analyze, project }) => {
  const throws = (call, code, message) =>
    assert.throws(call, (error) => {
      assert.ok(error instanceof StraitError);
      assert.equal(error.code, code);
      assert.match(error.message, message);
      return true;
    });

  function loaded() {
    const host = Host.inMemory();
    host.write("/a.ts", TEXT);
    host.open("/a.ts");
    return host;
  }

  it("says what is wrong with an argument, and goes on", () => {
    const host = loaded();
    const file = host.file("/a.ts");
    const type = file.reads()[0].type();
    const mistakes = [
      [() => new Host(), /Host\.onDisk/],
      [() => host.load("/a.ts"), /paths must be a list, but is '\/a\.ts'/],
      [() => host.open(""), /a path must be/],
      [() => host.open("a\0b"), /a path must be/],
      [() => host.write("/a.ts", Buffer.from("a")), /a\.ts must be a string/],
      [() => host.apply([null]), /a change must be an object/],
      [() => host.apply([{ kind: "delete", path: "/a.ts" }]), /"remove".*but is 'delete'/],
      [() => host.file("/a.ts", { profile: "wide" }), /"default" or "deep"/],
      [() => host.file("/a.ts", { deep: true }), /an option must be "profile"/],
      [() => host.check({ rules: { "unnecessary-condition": 2 } }), /level of `unnecessary-condition`/],
      [() => file.lint({ rules: { "unnecessary-conditions": "warn" } }), /did you mean `unnecessary-condition`/],
      [() => file.isNarrowedTo([0, 1]), /a sort must be a string/],
      [() => file.explain([0, 999]), /a\.ts: the range 0 to 999 is past the end/],
      [() => type.isAssignableTo("string"), /must be a TypeHandle/],
      [() => type.equals(analyze(TEXT).reads()[0].type()), /another host/],
      ...[
        undefined,
        null,
        "a",
        3,
        {},
        [2, 1],
        [-1, 0],
        [0.5, 1],
        [0, NaN],
        [0, 2 ** 53],
        { start: null, end: null },
      ].map((place) => [() => file.isDefinitelyNonNull(place), /a place must be a node/]),
    ];
    for (const [call, message] of mistakes) throws(call, "invalid-argument", message);
    throws(() => host.file("/b.ts"), "unknown-file", /b\.ts is in no project/);
    assert.equal(String(type), "string | undefined");
  });

  it("refuses a handle from before a change, or of a disposed host", () => {
    const host = loaded();
    const file = host.file("/a.ts");
    const [read] = file.reads();
    const type = read.type();
    file.expression([0, 1]);
    host.write("/a.ts", `;${TEXT}`);
    throws(() => file.isDefinitelyNonNull([0, 1]), "stale-handle", /before a change/);
    const fresh = host.file("/a.ts").reads()[0].type();
    for (const call of [() => file.text(), () => read.shape(), () => type.kind(), () => fresh.equals(type)]) {
      throws(call, "stale-handle", /a\.ts: this handle is from before a change/);
    }
    host[Symbol.dispose]();
    host.dispose();
    for (const call of [
      () => fresh.kind(),
      () => host.files(),
      () => host.write("/a.ts", ""),
      () => host.file("/a.ts"),
    ]) {
      throws(call, "disposed", /the host is disposed/);
    }
  });

  it("works in threads that come and go, on small stacks and in the middle of work", () => {
    const script = `import { once } from "node:events";
      import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
      if (isMainThread) {
        const ask = async (staysBusy) => {
          const worker = new Worker(new URL(import.meta.url), { workerData: staysBusy, resourceLimits: { stackSizeMb: 1 } });
          const [answer] = await once(worker, "message");
          await worker.terminate();
          return answer;
        };
        for (let round = 0; round < 2; round++) console.log(...(await Promise.all([ask(false), ask(true)])));
      } else {
        const host = (await import("strait")).Host.inMemory();
        host.write("/a.ts", "export const f = (a?: string) => " + "[".repeat(1500) + "a.length" + "]".repeat(1500));
        host.open("/a.ts");
        parentPort.postMessage(host.file("/a.ts").diagnostics()[0].code);
        while (workerData) host.check();
      }`;
    assert.deepEqual(node(["main.mjs"], project({ "main.mjs": script })).split(/\s/), Array(4).fill("TS18048"));
  });

  it("lets a host be collected while a file of it is in use", () => {
    const script = `const open = () => {
        const host = require("strait").Host.inMemory();
        host.write("/a.ts", "[1].length;");
        host.open("/a.ts");
        return host.file("/a.ts");
      };
      const kept = open();
      open().reads()[0].type();
      gc();
      setImmediate(() => console.log(String(kept.reads()[0].type())));`;
    assert.equal(node(["--expose-gc", "main.cjs"], project({ "main.cjs": script })), "number");
  });

  it("frees the memory of a host that is disposed but still referred to", () => {
    const script = `const { Host } = require("strait");
      const text = "export const a = [1].length; /*" + " ".repeat(1 << 20) + "*/";
      const hosts = [];
      function growth(disposes) {
        const before = (gc(), process.memoryUsage.rss());
        for (let round = 0; round < 10; round++) {
          const host = Host.inMemory();
          host.write("/a.ts", text);
          host.open("/a.ts");
          host.file("/a.ts").reads()[0].type();
          hosts.push(host);
          if (disposes) host.dispose();
          gc();
        }
        return process.memoryUsage.rss() - before;
      }
      growth(true);
      console.log(JSON.stringify([growth(true), growth(false)]));`;
    const [disposed, kept] = JSON.parse(node(["--expose-gc", "main.cjs"], project({ "main.cjs": script })));
    assert.ok(disposed < kept / 2, `${disposed} bytes against ${kept}`);
  });
};
