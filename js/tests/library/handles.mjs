// Expressions, statements, functions and types as handles.
import assert from "node:assert/strict";
import { it } from "node:test";
import { last } from "../installation.mjs";

const texts = (handles) => handles.map(String);

export default ({ Host, analyze }) => {
  /** A shape, with the text of each handle in it. */
  const spelled = (text, value) => {
    if (typeof value?.location === "function") return text.slice(...value.location().range);
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => spelled(text, item));
    return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, spelled(text, part)]));
  };

  it("gives the shape of each kind of expression", () => {
    const shapes = {
      a: { kind: "identifier", name: "a" },
      this: { kind: "this" },
      null: { kind: "literal", value: null },
      "-1.5": { kind: "literal", value: -1.5 },
      "1e999": { kind: "literal", value: Infinity },
      "12n": { kind: "literal", value: 12n },
      "'$'": { kind: "literal", value: "$" },
      "a?.b": { kind: "property", object: "a", name: "b", isOptional: true },
      "a[b]": { kind: "element", object: "a", index: "b", isOptional: false },
      "a(b)": { kind: "call", callee: "a", isOptional: false },
      "new a": { kind: "new", callee: "a" },
      "a`b`": { kind: "taggedTemplate", tag: "a" },
      "typeof a": { kind: "unary", operator: "typeof", operand: "a" },
      "a++": { kind: "update", operand: "a" },
      "a ?? b": { kind: "binary", operator: "??", left: "a", right: "b" },
      "a += b": { kind: "assignment", operator: "+", target: "a", value: "b" },
      "a ? b : c": { kind: "conditional", test: "a", consequent: "b", alternate: "c" },
      "...a": { kind: "spread", value: "a" },
      "await a": { kind: "await", value: "a" },
      yield: { kind: "yield", value: undefined },
      "a as 1": { kind: "cast", value: "a" },
      "a!": { kind: "nonNull", value: "a" },
    };
    const text = `async function* f() { g(${Object.keys(shapes).join(", ")}); }`;
    const given = analyze(text).expressions()[0].arguments();
    assert.deepEqual(
      given.map((it) => spelled(text, it.shape())),
      Object.values(shapes),
    );
  });

  it("gives the shape of each kind of statement", () => {
    const shapes = {
      "let a = 1, b;": { kind: "variables", values: ["1"] },
      "if (a) b; else c;": { kind: "if", test: "a", consequent: "b;", alternate: "c;" },
      "while (a) b;": { kind: "while", test: "a", body: "b;" },
      "for (; a; b) c;": { kind: "for", init: undefined, test: "a", update: "b", body: "c;" },
      "for await (a of b) c;": { kind: "forOf", source: "b", body: "c;", isAwait: true },
      "switch (a) { case 1: b; }": { kind: "switch", subject: "a", cases: [{ test: "1", body: ["b;"] }] },
      "try { a; } finally { b; }": { kind: "try", body: "{ a; }", catch: undefined, finally: "{ b; }" },
      "x: break x;": { kind: "labeled", label: "x", body: "break x;" },
      "return a;": { kind: "return", value: "a" },
    };
    const text = `async function f() { ${Object.keys(shapes).join(" ")} }`;
    const { body } = analyze(text).functions()[0].block().shape();
    assert.deepEqual(
      body.map((it) => spelled(text, it.shape())),
      Object.values(shapes),
    );
  });

  it("leads between expressions, statements and functions", () => {
    const text =
      "export async function f(a?: { b: 'x'[] }) { let c = 1; c = 2; if (a?.b.length) return [c, () => 1]; }";
    const file = analyze(text);
    const [at, [f, arrow]] = [(...parts) => file.expression(last(text, ...parts)), file.functions()];
    const [test, read] = [at("a?.b.length"), at("[c", "c")];

    assert.deepEqual([test.isCondition(), test.continuesOptionalChain(), test.isAmbient()], [true, true, true]);
    assert.deepEqual(test.nameLocation().range, last(text, "length"));
    assert.equal(test.children()[0].parent(), test);
    assert.deepEqual([at("a?.b").hasMember("length"), read.parent().minLength(), read.hasKnownType()], [true, 2, true]);
    assert.deepEqual([read.isAssignedTo(), at("c = 2", "c").isAssignedTo()], [false, true]);
    assert.deepEqual(spelled(text, read.assignedValues()), ["1", "2"]);
    assert.deepEqual([read.isParameter(), at("a?.b", "a").isParameter()], [false, true]);
    assert.equal(read.sameReads().at(-1), read);
    assert.deepEqual([read.parent().isDefinitelyTruthy(), read.parent().isDefinitelyFalsy()], [true, false]);
    assert.equal(read.statement().parent(), file.statement(test.location()));
    assert.ok(file.statements().includes(read.statement()));
    assert.deepEqual([read.isUnreachable(), read.statement().isUnreachable()], [false, false]);
    for (const found of [read.function(), read.statement().function()]) assert.equal(found, f);
    assert.equal(at("() => 1").asFunction(), arrow);
    assert.deepEqual([f.name(), f.isAsync(), f.isGenerator(), f.mayReachEnd()], ["f", true, false, true]);
    assert.deepEqual([spelled(text, arrow.returnedValues()), String(arrow.signature())], [["1"], "() => number"]);
  });

  it("takes types apart", () => {
    const text = `class Base {} class Box<T> extends Base { readonly item?: T; }
      declare function pick<T>(first: T, ...rest: number[]): Promise<T>;
      export const f = <K extends string>(mode: "on" | "off", box: Box<1>, key: K, both: Base & { a: 1 }) =>
        [mode, box, key, both, pick(box, 2), pick, Box, 3 as const, mode as string];`;
    const file = analyze(text);
    const items = file.expression(last(text, text.slice(text.indexOf("[mode"), -1))).children();
    const [mode, box, key, both, promise, pick, constructor] = items.map((item) => item.type());

    assert.deepEqual([mode.kind(), mode.members().map((it) => it.literal())], ["union", ["off", "on"]]);
    assert.deepEqual(mode.describe().members, ['"off"', '"on"']);
    assert.deepEqual([box.declaration().name(), box.declaration().isStandard()], ["Box", false]);
    assert.deepEqual(box.declaration().locations()[0].range, last(text, "class Box", "Box"));
    assert.deepEqual([texts(box.typeArguments()), texts(box.bases())], [["1"], ["Base"]]);
    const { type, ...item } = box.property("item");
    assert.deepEqual([String(type), item], ["1 | undefined", { name: "item", isOptional: true, isReadonly: true }]);
    assert.deepEqual([box.properties().length, box.property("other")], [1, undefined]);
    assert.deepEqual([key.kind(), String(key.constraint()), both.parts().length], ["typeParameter", "string", 2]);
    assert.deepEqual([promise.isStandard("Promise"), box.isStandard("Promise")], [true, false]);
    assert.equal(promise.awaited(), box);

    const [generic] = pick.callSignatures();
    assert.deepEqual([texts(generic.typeParameters()), String(generic.returnType())], [["T"], "Promise<T>"]);
    const parameters = items[4].resolvedSignature().parameters();
    const expected = ["required first: Box<1>", "rest rest: number[]"];
    assert.deepEqual(
      parameters.map((it) => `${it.kind} ${it.name}: ${it.type}`),
      expected,
    );
    assert.deepEqual([constructor.constructSignatures().length, constructor.callSignatures()], [1, []]);
    assert.equal(String(items[4].arguments()[1].expectedType()), "number");
    assert.deepEqual(
      items.slice(6).map((it) => String(it.castTarget())),
      ["undefined", "const", "string"],
    );
  });

  it("tells which types can be gone by", () => {
    const text = "export const f = (rows: string[]) => g(rows, rows[0], gone);";
    const given = analyze(text).expression(last(text, "g(rows, rows[0], gone)")).arguments();
    assert.deepEqual([given[0].hasReliableType(), given[1].hasReliableType()], [true, false]);
    assert.deepEqual([given[0].type().isResolved(), given[2].type().isResolved()], [true, false]);
  });

  it("compares the types of more files than it keeps at hand", () => {
    const host = Host.inMemory();
    const names = Array.from({ length: 20 }, (_, index) => `/app/${index}.ts`);
    host.apply(
      names.map((path, index) => ({ kind: "write", path, text: `(${index % 2 ? "'a' as string" : "'a'"});` })),
    );
    host.load(["/app"]);
    const types = names.map((name) => host.file(name).expressions()[0].type());
    for (const [index, type] of types.entries()) {
      assert.deepEqual([type.isAssignableTo(types[0]), type.equals(types[1])], [index % 2 === 0, index % 2 === 1]);
    }
  });
};
