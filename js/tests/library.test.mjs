// The library's tests share one installation.
import { describe } from "node:test";
import { install } from "./installation.mjs";
import changes from "./library/changes.mjs";
import handles from "./library/handles.mjs";
import nodes from "./library/nodes.mjs";
import questions from "./library/questions.mjs";
import safety from "./library/safety.mjs";

const installation = install();
const strait = installation.require("strait");

function analyze(text, name = "main.ts", options = {}) {
  const host = strait.Host.inMemory();
  host.write(`/app/${name}`, text);
  host.load(["/app"]);
  return host.file(`/app/${name}`, options);
}

for (const [name, tests] of Object.entries({ questions, nodes, handles, changes, safety })) {
  describe(name, () => tests({ ...strait, ...installation, analyze }));
}
