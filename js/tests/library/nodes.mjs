// Questions take the nodes of other parsers as they are.
import assert from "node:assert/strict";
import path from "node:path";
import { it } from "node:test";
import { parse as babel } from "@babel/parser";
import { Linter } from "eslint";
import typescriptEslint from "typescript-eslint";
import { last } from "../installation.mjs";

const PARSERS = {
  babel: (text) => babel(text, { sourceType: "module" }),
  "babel with parentheses": (text) => babel(text, { sourceType: "module", createParenthesizedExpressions: true }),
  "babel as ESTree": (text) => babel(text, { sourceType: "module", plugins: ["estree"] }),
  "typescript-eslint": (text) => typescriptEslint.parser.parseForESLint(text, { range: true }).ast,
};

const TEXT = `// é 😀
/** @param {{ n: number, m?: number, get(): string, rows: [1] } | null} a @param {string | null} s */
export function f(a, s) {
  const 𝒳 = "😀😀";
  yes(𝒳, (𝒳), ((s ?? 𝒳)), -1, \`é\${s}\`, s !== null && (s), new Date(), [s], { s }, () => s, (s, 𝒳), s ? s : 𝒳);
  no(s, (s), ((s)), a?.n, (a?.n), a?.get(), a?.rows[0]);
  a?.n.yes; a?.get().yes; a?.rows[0].yes; a?.m.no; (a?.n).no; a?.no;
  return;
  dead(s);
}
function yes() {}`;

function nodesOf(node) {
  if (typeof node !== "object" || node === null) return [];
  const inside = Object.entries(node).flatMap(([key, value]) =>
    /^(parent|loc|tokens)$|comments/i.test(key) ? [] : nodesOf(value),
  );
  return typeof node.type === "string" ? [node, ...inside] : inside;
}

function holdsFor(file, tree) {
  const nodes = nodesOf(tree);
  const given = (name) => [
    ...nodes.find((node) => node.callee?.name === name).arguments,
    ...nodes.filter((node) => node.property?.name === name).map((node) => node.object),
  ];
  assert.deepEqual(
    given("yes").map((node) => file.isDefinitelyNonNull(node)),
    Array(15).fill(true),
  );
  assert.deepEqual(
    given("no").map((node) => file.isDefinitelyNonNull(node)),
    Array(10).fill(false),
  );

  const dead = nodes.find((node) => node.expression?.callee?.name === "dead");
  assert.deepEqual(
    nodes.filter((node) => file.isUnreachable(node)),
    nodesOf(dead),
  );
  const exported = nodes.find((node) => node.type === "ExportNamedDeclaration");
  assert.equal(file.function(exported).name(), "f");
  assert.deepEqual(file.flowGraph(exported), file.flowGraph(dead));
  assert.equal(file.flowGraph(tree).nodes.length, 2);

  const parameter = exported.declaration.params[1];
  assert.equal(file.narrowedType(parameter).current.text, "string | null");
  assert.equal(file.isDefinitelyNonNull(parameter), undefined);
}

export default ({ Host, analyze, project }) => {
  const variants = { plain: TEXT, "CRLF and a BOM": `\ufeff${TEXT.replaceAll("\n", "\r\n")}` };
  for (const [parser, parse] of Object.entries(PARSERS)) {
    for (const [variant, text] of Object.entries(variants)) {
      it(`takes the nodes of ${parser}: ${variant}`, () => holdsFor(analyze(text, "main.js"), parse(text)));
    }
  }

  it("takes the nodes of ESLint's parser, which do not count a BOM", () => {
    const [text, linter] = [variants["CRLF and a BOM"], new Linter()];
    linter.verify(text, {});
    holdsFor(analyze(text, "main.js", { countsBom: false }), linter.getSourceCode().ast);
  });

  it("counts the BOM of a file on disk, wherever it is moved", () => {
    const text = variants["CRLF and a BOM"];
    const [folder, host] = [project({ "src/main.js": text }), Host.onDisk()];
    host.load([folder]);
    holdsFor(host.file(path.join(folder, "src/main.js")), PARSERS.babel(text));
    host.apply([{ kind: "rename", from: path.join(folder, "src"), to: path.join(folder, "lib") }]);
    assert.equal(host.file(path.join(folder, "lib/main.js")).text(), text);
    host.write(path.join(folder, "lib/main.js"), TEXT);
    assert.equal(host.file(path.join(folder, "lib/main.js")).text(), TEXT);
  });

  it("finds every expression of TypeScript and JSX", () => {
    const text = `export class A<T> { #x = 1; static s? = <b c={1 + 2} {...this}>{this.s!}<i /></b>;
      async *m(v: T, w = <U,>(u: U) => u) { yield* [await (v as never), w<1>(1) satisfies 1, this.#x++, !v, /a/g, 1n]; } }`;
    const file = analyze(text, "main.tsx");
    const trees = [
      babel(text, { sourceType: "module", plugins: ["typescript", "jsx"] }),
      typescriptEslint.parser.parseForESLint(text, { range: true, filePath: "main.tsx" }).ast,
    ];
    for (const nodes of trees.map(nodesOf)) {
      const isValue = (node) =>
        /Expression$|Literal$|^JSXElement$/.test(node.type) && node.type !== "FunctionExpression";
      const inTypes = nodes.filter((node) => node.type === "TSLiteralType").map((node) => node.literal);
      const values = nodes.filter((node) => isValue(node) && !inTypes.includes(node));
      assert.ok(values.length > 20);
      const ranges = values.map((node) => node.range ?? [node.start, node.end]);
      assert.deepEqual(
        values.map((node) => file.expression(node)?.location().range),
        ranges,
      );
      const container = nodes.find((node) => node.type === "JSXAttribute").value;
      assert.equal(file.isNarrowedTo(container, "number"), true);
      assert.equal(file.expression(nodes.find((node) => node.type === "JSXElement")).shape().kind, "jsx");
    }
  });

  it("takes a range, and says nothing of one that is no expression", () => {
    const text = "export const f = (a: { b: string }, c?: string) => ( ( a.b ) ) + (c) + '😀';";
    const file = analyze(text);
    const found = (...parts) => file.expression(last(text, ...parts))?.location().range;
    for (const parts of [["a.b"], [" ( ( a.b ) ) "], ["a.b", "b"]])
      assert.deepEqual(found(...parts), last(text, "a.b"));
    assert.deepEqual([found("a.b ) ) + (c"), found("( ( a.b ) ) + (c)", ") + (")], [undefined, undefined]);
    assert.equal(file.expressionAround(last(text, "a.b ) ) + (c")).shape().operator, "+");
    assert.equal(file.expressionAround(text.lastIndexOf("😀") + 1).shape().value, "😀");
    assert.equal(file.expression(file.reads()[0].location()), file.reads()[0]);
  });

  it("keeps offsets in a text with half a surrogate pair", () => {
    const text = "export const f = (a?: string) => ['\ud83d', a];";
    assert.equal(analyze(text).isDefinitelyNonNull(last(text, "a")), false);
  });
};
