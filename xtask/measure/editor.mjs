// Time from a keystroke to correct diagnostics, over LSP, beside native tsc's server.
import { spawn } from "node:child_process";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { NATIVE_TSC, packages, projectFolder, sources } from "./corpus.mjs";
import { geometricMean, median } from "./timing.mjs";

/**
 * @import { Options } from "./main.mjs"
 * @typedef {{ file: string, text: string, at: ts.LineAndCharacter }} Site
 * @typedef {{ id?: number, method?: string, params?: any, result?: any, error?: { message: string } }} Message
 * @typedef {{ range: { start: { line: number } }, code: string | number }} Diagnostic
 */

const EDITS = 20;
// Back-to-back edits would charge tsc's server for its background work.
const PAUSE_MS = 600;

/** @type {(options: Options) => Promise<void>} */
export async function editor({ strait, flags, only }) {
  const ratios = [];
  // The inserted mistake is one only in strict TypeScript.
  for (const entry of packages(only).filter(({ options }) => !options?.checkJs && options?.strict !== false)) {
    const folder = projectFolder(entry);
    const site = editSite(folder);
    const theirs = await type([NATIVE_TSC, "--lsp", "--stdio"], folder, site);
    const ours = await type([strait, "lsp", ...flags], folder, site);
    const figures = [ours, theirs].map(({ open, edit }) => `open ${open.toFixed(0)} ms, edit ${edit.toFixed(1)} ms`);
    const ratio = theirs.edit / ours.edit;
    console.log(`  ${entry.name.padEnd(18)}strait ${figures[0]}   tsc ${figures[1]}   ${ratio.toFixed(1)}x as fast`);
    ratios.push(ratio);
  }
  if (ratios.length) console.log(`  geometric mean: ${geometricMean(ratios).toFixed(1)}x as fast after an edit`);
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
async function type(command, folder, { file, text, at }) {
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
      const range = { start: at, end: { line: at.line, character: at.character + previous.length } };
      await sleep(PAUSE_MS);
      const start = performance.now();
      const params = { textDocument: { uri, version }, contentChanges: [{ range, text }] };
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
