// How cost grows when one shape of code gets ten times larger. Each program has exactly one error.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { WORK } from "./corpus.mjs";
import { timeStrait, typical } from "./timing.mjs";

/**
 * @import { Options } from "./main.mjs"
 * @typedef {Record<string, string>} Files
 */

/** @type {(n: number, line: (i: number) => string, separator?: string) => string} */
const times = (n, line, separator = "\n") => Array.from({ length: n }, (_, i) => line(i)).join(separator);

/** @type {(body: string, head?: string) => Files} */
const main = (body, head = "") => ({
  "main.ts": `${head}\nexport function f(x: string | null, c: number) {\n${body}\nreturn x.length;\n}\n`,
});

/** @type {(i: number) => [string, string]} */
const importingModule = (i) => [
  `m${i}.ts`,
  `import { g as other } from "./m${i >> 1}";
  export function g(s?: string): number { return s ? s.length : other("${i}"); }`,
];

/** @type {Record<string, [usualSize: number, program: (n: number) => Files]>} */
const SHAPES = {
  branches: [2000, (n) => main(times(n, (i) => `if (c === ${i} && x) { c += x.length; }`))],
  locals: [
    2000,
    (n) => main(times(n, (i) => `let v${i} = x; if (!v${i}) v${i} = "";`) + times(n, (i) => `c += v${i}.length;`)),
  ],
  properties: [
    1000,
    (n) => {
      const head = `declare const o: { ${times(n, (i) => `p${i}?: string;`)} };`;
      return main(
        times(n, (i) => `if (o.p${i}) c += o.p${i}.length;`),
        head,
      );
    },
  ],
  loops: [500, (n) => main(times(n, () => `while (x === null && c++ < 9) { x = c > 5 ? "" : null; }`))],
  nestedLoops: [
    8,
    (n) => main(`${times(n, () => `while (c++ < 9) { if (x === null) x = "";`)} x = null; ${"}".repeat(n)}`),
  ],
  tryFinally: [200, (n) => main(times(n, () => `try { if (c++) x = ""; } finally { if (x) c += x.length; }`))],
  closures: [1000, (n) => main(times(n, (i) => `if (x) [${i}].map((k) => k + x.length);`))],
  cases: [
    300,
    (n) => {
      const head = `declare const u: ${times(n, (i) => `| { kind: "k${i}"; p${i}: number }`)};`;
      return main(`switch (u.kind) {\n${times(n, (i) => `case "k${i}": c += u.p${i}; break;`)}\n}`, head);
    },
  ],
  elseIfChain: [300, (n) => main(times(n, (i) => `if (c === ${i}) { c++; }`, " else "))],
  operatorChain: [1000, (n) => main(`c = ${times(n, (i) => `c * ${i}`, " + ")};`)],
  functions: [
    3000,
    (n) =>
      main(
        "",
        times(n, (i) => `function g${i}(s?: string) { return s ? s.length : ${i}; }`),
      ),
  ],
  files: [
    1000,
    (n) => ({ ...main(""), ...Object.fromEntries(Array.from({ length: n }, (_, i) => importingModule(i))) }),
  ],
};

/** @type {(options: Options) => void} */
export function growth(options) {
  for (const [name, [size, program]] of Object.entries(SHAPES).filter(([name]) => options.only.test(name))) {
    const [small, large] = [size, size * 10].map((n) => measure(options, `${name}-${n}`, program(n)));
    const [time, memory] = [large.seconds / small.seconds, large.mib / small.mib].map((ratio) => ratio.toFixed(1));
    const cost = `${large.seconds.toFixed(2)} s, ${large.mib.toFixed(0)} MiB`;
    console.log(`  ${`${name} x ${size * 10}`.padEnd(24)}${cost}: ${time}x the time, ${memory}x the memory`);
  }
}

/** @type {(options: Options, name: string, files: Files) => { seconds: number, mib: number }} */
function measure(options, name, files) {
  const cwd = path.join(WORK, "growth", name);
  const config = JSON.stringify({ compilerOptions: { lib: ["es2020"] } });
  fs.mkdirSync(cwd, { recursive: true });
  for (const [file, text] of Object.entries({ ...files, "tsconfig.json": config })) {
    fs.writeFileSync(path.join(cwd, file), text);
  }
  const run = spawnSync(options.strait, ["check", ...options.flags, "--format", "json"], { cwd, encoding: "utf8" });
  const errors = run.stdout.split("\n").filter((line) => line && JSON.parse(line).severity === "error");
  if (errors.length !== 1 || !errors[0].includes("TS18047")) throw new Error(`${cwd}: expected one TS18047`);
  return typical([0, 1, 2].map(() => timeStrait(options, cwd, "check")));
}
