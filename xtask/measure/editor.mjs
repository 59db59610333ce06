// Time from a keystroke to correct diagnostics, over LSP, beside the servers of native tsc and tsrs.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { NATIVE_TSC, TSRS, WORK, packages, projectFolder, sources } from "./corpus.mjs";
import { geometricMean, median } from "./timing.mjs";

/**
 * @import { Options } from "./main.mjs"
 * @typedef {{ file: string, text: string, at: ts.LineAndCharacter, addedImport?: string }} Site
 * @typedef {{ id?: number, method?: string, params?: any, result?: any, error?: { message: string } }} Message
 * @typedef {{ range: { start: { line: number } }, code: string | number }} Diagnostic
 */

const EDITS = 20;
// Back-to-back edits would charge tsc's server for its background work.
const PAUSE_MS = 600;

/** @type {(options: Options) => Promise<void>} */
export async function editor({ strait, flags, only }) {
  const rows = [];
  for (const { name, prepare } of cases().filter(({ name }) => only.test(name))) {
    const [folder, site] = prepare();
    const tsc = await type([NATIVE_TSC, "--lsp", "--stdio"], folder, site);
    const tsrs = await type([TSRS, "--lsp", "--stdio"], folder, site);
    const ours = await type([strait, "lsp", ...flags], folder, site);
    const figures = Object.entries({ strait: ours, tsc, tsrs }).map(([tool, { open, edit }]) =>
      `${tool}: open ${open.toFixed(0)} ms, edit ${edit.toFixed(1)} ms`.padEnd(38),
    );
    console.log(`  ${name.padEnd(18)}${figures.join("").trimEnd()}`);
    rows.push({ ours, tsc, tsrs });
  }
  if (!rows.length) throw new Error(`no case matches ${only}`);
  for (const figure of /** @type {const} */ (["open", "edit"])) {
    for (const peer of /** @type {const} */ (["tsc", "tsrs"])) {
      const ratios = rows.map((row) => row[peer][figure] / row.ours[figure]);
      const [middle, mean] = [median(ratios), geometricMean(ratios)].map((it) => it.toFixed(1));
      console.log(`  ${figure}, times as fast as ${peer}: median ${middle}, geometric mean ${mean}`);
    }
  }
}

/**
 * A function in each package, a file of tests, and edits in the last package that also add or remove an import.
 * @type {() => { name: string, prepare: () => [string, Site] }[]}
 */
function cases() {
  // The inserted mistake is one only in strict TypeScript.
  const strict = packages(/./).filter(({ options }) => !options?.checkJs && options?.strict !== false);
  /** @type {(folder: string) => [string, Site]} */
  const inFunction = (folder) => [folder, editSite(folder)];
  /** @type {(place: [string, Site]) => [string, Site]} */
  const withImport = ([folder, site]) => [
    folder,
    { ...site, addedImport: `import * as own from "./${path.parse(site.file).name}";` },
  ];
  return [
    ...strict.map((entry) => ({ name: entry.name, prepare: () => inFunction(projectFolder(entry)) })),
    { name: "test file", prepare: testFile },
    { name: "new import", prepare: () => withImport(inFunction(projectFolder(strict[strict.length - 1]))) },
  ];
}

/**
 * One call at the top level, whose callback holds 300 tests. The site is in the middle one.
 * @type {() => [string, Site]}
 */
function testFile() {
  const head = [
    "declare function suite(title: string, body: () => void): void;",
    "declare function test(title: string, body: () => Promise<void>): void;",
    "declare function same<T>(actual: T, wanted: T): void;",
    "declare function orders(day: number): Promise<{ id: number; coupon?: string }[]>;",
    'suite("orders", () => {',
  ];
  const tests = Array.from({ length: 300 }, (_, day) => [
    `  test("day ${day}", async () => {`,
    `    const dated = (await orders(${day})).map((order) => ({ ...order, day: ${day} }));`,
    `    const first = dated.find((order) => order.id > ${day});`,
    `    if (first?.coupon) same(first.coupon.length, ${day});`,
    "  });",
  ]);
  const lines = [...head, ...tests.flat(), "});", "export {};", ""];
  const [folder, text, line] = [path.join(WORK, "tests"), lines.join("\n"), lines.indexOf(tests[150][0])];
  const file = path.join(folder, "orders.test.ts");
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(file, text);
  const config = { compilerOptions: { strict: true, types: [] } };
  fs.writeFileSync(path.join(folder, "tsconfig.json"), JSON.stringify(config));
  return [folder, { file, text, at: { line, character: lines[line].length } }];
}

/**
 * The start of the middle function body of the project's largest source file.
 * @type {(folder: string) => Site}
 */
function editSite(folder) {
  for (const name of sources(folder).sort((a, b) => fs.statSync(b).size - fs.statSync(a).size)) {
    const file = ts.createSourceFile(name, fs.readFileSync(name, "utf8"), ts.ScriptTarget.Latest, true);
    /** @type {ts.Node[]} */
    const bodies = [];
    /** @type {(node: ts.Node) => void} */
    const visit = (node) => {
      if ((ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) && node.body) bodies.push(node.body);
      else ts.forEachChild(node, visit);
    };
    visit(file);
    const body = bodies.at(bodies.length >> 1);
    if (body) return { file: name, text: file.text, at: file.getLineAndCharacterOfPosition(body.getStart() + 1) };
  }
  throw new Error(`${folder} has no function to edit`);
}

/**
 * Makes and mends a mistake in turn. Both times are in milliseconds.
 * @type {(command: string[], folder: string, site: Site) => Promise<{ open: number, edit: number }>}
 */
async function type(command, folder, { file, text, at, addedImport }) {
  const started = performance.now();
  const server = new Server(command, folder);
  const [uri, rootUri] = [file, folder].map((it) => pathToFileURL(it).href);
  /** @type {() => Promise<Diagnostic[]>} */
  const diagnostics = async () => (await server.request("textDocument/diagnostic", { textDocument: { uri } })).items;
  try {
    const [capabilities, workspaceFolders] = [
      { textDocument: { diagnostic: {} } },
      [{ uri: rootUri, name: "project" }],
    ];
    await server.request("initialize", { processId: process.pid, rootUri, workspaceFolders, capabilities });
    server.send({ method: "initialized", params: {} });
    const languageId = file.endsWith("x") ? "typescriptreact" : "typescript";
    server.send({ method: "textDocument/didOpen", params: { textDocument: { uri, version: 0, text, languageId } } });
    await diagnostics();
    const open = performance.now() - started;
    const times = [];
    for (let version = 1, previous = ""; version <= EDITS; version++) {
      const [isBroken, name] = [version % 2 === 1, `probe${version}`];
      const text = ` const ${name} = [""] as string[] | null as string[] | null; ${name}${isBroken ? "" : "?"}.length;`;
      const contentChanges = [replacement(at, previous, text)];
      if (addedImport) {
        const [before, after] = isBroken ? ["", addedImport] : [addedImport, ""];
        contentChanges.push(replacement({ line: 0, character: 0 }, before, after));
      }
      await sleep(PAUSE_MS);
      const start = performance.now();
      const params = { textDocument: { uri, version }, contentChanges };
      server.send({ method: "textDocument/didChange", params });
      const found = await diagnostics();
      times.push(performance.now() - start);
      const isReported = found.some((it) => it.range.start.line === at.line && String(it.code).endsWith("18047"));
      if (isReported !== isBroken) throw new Error(`${command[0]}: wrong diagnostics after edit ${version} of ${file}`);
      previous = text;
    }
    return { open, edit: median(times) };
  } finally {
    server.process.kill();
  }
}

/** @type {(start: ts.LineAndCharacter, old: string, text: string) => object} */
const replacement = (start, old, text) => ({
  range: { start, end: { line: start.line, character: start.character + old.length } },
  text,
});

class Server {
  /** @type {Map<number | undefined, (reply: Message) => void>} */
  #waiting = new Map();
  #unread = Buffer.alloc(0);

  /**
   * @param {string[]} command
   * @param {string} cwd
   */
  constructor([program, ...args], cwd) {
    this.process = spawn(program, args, { cwd, stdio: ["pipe", "pipe", "ignore"] });
    this.process.stdout.on("data", (/** @type {Buffer} */ chunk) => this.#receive(chunk));
    this.process.on("close", () =>
      this.#waiting.forEach((settle) => settle({ error: { message: "the server ended" } })),
    );
  }

  /** @type {(method: string, params: object) => Promise<any>} */
  request(method, params) {
    const id = this.#waiting.size + 1;
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, ({ result, error }) => (error ? reject(new Error(error.message)) : resolve(result)));
      this.send({ id, method, params });
    });
  }

  /** @type {(message: Message) => void} */
  send(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.process.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  /** @type {(chunk: Buffer) => void} */
  #receive(chunk) {
    this.#unread = Buffer.concat([this.#unread, chunk]);
    for (let headerEnd; (headerEnd = this.#unread.indexOf("\r\n\r\n")) >= 0;) {
      const end =
        headerEnd + 4 + Number(/content-length: *(\d+)/i.exec(this.#unread.toString("utf8", 0, headerEnd))?.[1]);
      if (this.#unread.length < end) return;
      /** @type {Message} */
      const message = JSON.parse(this.#unread.toString("utf8", headerEnd + 4, end));
      this.#unread = this.#unread.subarray(end);
      if (!message.method) this.#waiting.get(message.id)?.(message);
      else if (message.id !== undefined)
        this.send({ id: message.id, result: message.params?.items?.map(() => null) ?? null });
    }
  }
}
