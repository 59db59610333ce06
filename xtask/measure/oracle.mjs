// What tsc says of a project: its errors, and its type at every read of a variable or property.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

/**
 * @typedef {{ file: string, line: number, column: number, endLine: number, endColumn: number }} Place
 * @typedef {Place & { code: number, message: string }} Report
 * @typedef {Place & { kind: "narrowed" | "union" | "plain", members: string[][], type: string }} Read
 *   Each member of the union has the names by which it may be printed.
 * @typedef {{ reports: Report[], reads: Read[] }} Answers
 */

/** @typedef {(node: ts.Node) => boolean} Test */

/**
 * What TypeScript exports but leaves out of its declarations.
 * @type {{ isExpressionNode: Test, isAssignmentTarget: Test, isPartOfTypeQuery: Test, isDeleteTarget: Test,
 *   isJSXTagName: Test, NodeFlags: { Ambient: number } }}
 */
const internal = /** @type {any} */ (ts);

const MOST_MEMBERS = 40;
/** @type {Map<string, string>} */
const heads = new Map();

/**
 * Asking takes minutes, so the answers are kept beside the project.
 * @type {(folder: string, wanted: "errors" | "errors and types") => Answers}
 */
export function answers(folder, wanted) {
  const cache = `${folder}.json`;
  if (fs.existsSync(cache)) return JSON.parse(fs.readFileSync(cache, "utf8"));
  console.error(`asking tsc ${ts.version} about ${path.basename(folder)}`);
  const { config } = ts.readConfigFile(path.join(folder, "tsconfig.json"), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, folder, {}, `${folder}/tsconfig.json`);
  const program = ts.createProgram(fileNames, options);
  const files = fileNames.flatMap((name) => program.getSourceFile(name) ?? []);
  const reports = files.flatMap((file) => reportsIn(program, file, folder));
  const typed = wanted === "errors" ? [] : files.filter((file) => !file.isDeclarationFile);
  const result = { reports, reads: typed.flatMap((file) => readsIn(program.getTypeChecker(), file, folder)) };
  fs.writeFileSync(cache, JSON.stringify(result));
  return result;
}

/**
 * Reduces a printed union member to what is compared: primitives and literals whole, other types by name or kind.
 * @type {(printed: string) => string}
 */
export function head(printed) {
  const known = heads.get(printed) ?? headOf(printed);
  heads.set(printed, known);
  return known;
}

/** @type {(printed: string) => string} */
function headOf(printed) {
  const file = ts.createSourceFile("t.ts", `type T = ${printed}`, ts.ScriptTarget.Latest);
  let node = /** @type {ts.TypeAliasDeclaration} */ (file.statements[0]).type;
  while (ts.isParenthesizedTypeNode(node) || isOperator(node, ts.SyntaxKind.ReadonlyKeyword)) {
    node = /** @type {ts.ParenthesizedTypeNode | ts.TypeOperatorNode} */ (node).type;
  }
  if (isOperator(node, ts.SyntaxKind.UniqueKeyword)) return "typeof";
  if (ts.isLiteralTypeNode(node) && ts.isStringLiteral(node.literal)) return JSON.stringify(node.literal.text);
  const imported = ts.isImportTypeNode(node) && !node.isTypeOf ? node.qualifier : undefined;
  const name = ts.isTypeReferenceNode(node) ? node.typeName : imported;
  if (name) return (ts.isQualifiedName(name) ? name.right : name).text.replace(/^ReadonlyArray$/, "Array");
  if (ts.isArrayTypeNode(node)) return "Array";
  if (ts.isTypeQueryNode(node) || ts.isImportTypeNode(node)) return "typeof";
  const anonymous = [ts.isTypeLiteralNode, ts.isMappedTypeNode, ts.isFunctionTypeNode, ts.isConstructorTypeNode];
  if (anonymous.some((test) => test(node))) return "{…}";
  if (ts.isLiteralTypeNode(node) || ts.isToken(node) || ts.isThisTypeNode(node)) return node.getText(file);
  return ts.SyntaxKind[node.kind];
}

/** @type {(node: ts.Node, operator: ts.SyntaxKind) => boolean} */
function isOperator(node, operator) {
  return ts.isTypeOperatorNode(node) && node.operator === operator;
}

/** @type {(program: ts.Program, file: ts.SourceFile, folder: string) => Report[]} */
function reportsIn(program, file, folder) {
  const all = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  return all
    .filter((it) => it.file)
    .map(({ start = 0, length = 0, code, messageText }) => ({
      ...place(file, folder, start, start + length),
      code,
      message: ts.flattenDiagnosticMessageText(messageText, "\n").split("\n")[0],
    }));
}

/** @type {(checker: ts.TypeChecker, file: ts.SourceFile, folder: string) => Read[]} */
function readsIn(checker, file, folder) {
  const describe = describer(checker);
  /** @type {Read[]} */
  const reads = [];
  /** @type {(node: ts.Node) => void} */
  const visit = (node) => {
    ts.forEachChild(node, visit);
    const symbol = isRead(node) ? checker.getSymbolAtLocation(node) : undefined;
    const { Variable, Property, GetAccessor } = ts.SymbolFlags;
    if (!symbol || !(symbol.flags & (Variable | Property | GetAccessor)) || checker.isUndefinedSymbol(symbol)) return;
    const [type, declared] = [checker.getTypeAtLocation(node), checker.getTypeOfSymbol(symbol)];
    const members = describe(type);
    if (!members || type.flags & ts.TypeFlags.Any) return;
    // A generic read through its constraint, or a chain's added `undefined`, is no narrowing.
    const chained = ts.isOptionalChain(node) ? checker.getNullableType(declared, ts.TypeFlags.Undefined) : undefined;
    const unnarrowed = [declared, checker.getBaseConstraintOfType(declared), chained];
    const isNarrowed = !unnarrowed.some((other) => other && String(describe(other)) === String(members));
    const kind = isNarrowed ? "narrowed" : members.length > 1 || type.flags & ts.TypeFlags.Unknown ? "union" : "plain";
    const printed = kind === "plain" ? members[0][0] : checker.typeToString(type);
    reads.push({ ...place(file, folder, node.getStart(), node.end), kind, members, type: printed });
  };
  visit(file);
  return reads;
}

/** @type {(checker: ts.TypeChecker) => (type: ts.Type) => string[][] | undefined} */
function describer(checker) {
  const { NoTruncation, InTypeAlias } = ts.TypeFormatFlags;
  /** @type {Map<ts.Type, string[][] | undefined>} */
  const described = new Map();
  /**
   * Either the alias's name or the type behind it is a right way to print a member.
   * @type {(part: ts.Type) => string[]}
   */
  const names = (part) => [
    ...new Set([NoTruncation, NoTruncation | InTypeAlias].map((it) => head(checker.typeToString(part, undefined, it)))),
  ];
  return (type) => {
    const parts = type.isUnion() ? type.types : [type];
    if (!described.has(type)) described.set(type, parts.length > MOST_MEMBERS ? undefined : parts.map(names));
    return described.get(type);
  };
}

/** @type {Test} */
function isRead(node) {
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return false;
  if (("name" in node.parent && node.parent.name === node) || !internal.isExpressionNode(node)) return false;
  if (internal.isAssignmentTarget(node) || internal.isPartOfTypeQuery(node) || internal.isDeleteTarget(node))
    return false;
  /** @type {Test} */
  const isTypeOrTag = (it) =>
    (ts.isTypeNode(it) && !ts.isExpressionWithTypeArguments(it)) || (it.parent && internal.isJSXTagName(it));
  return !ts.findAncestor(node, isTypeOrTag) && !(node.flags & internal.NodeFlags.Ambient);
}

/** @type {(file: ts.SourceFile, folder: string, start: number, end: number) => Place} */
function place(file, folder, start, end) {
  const [from, to] = [start, end].map((at) => file.getLineAndCharacterOfPosition(at));
  return {
    file: path.relative(folder, file.fileName).replaceAll(path.sep, "/"),
    line: from.line + 1,
    column: from.character + 1,
    endLine: to.line + 1,
    endColumn: to.character + 1,
  };
}
