// Removes guards from working code, so that tsc finds real flow errors in it. Line numbers are kept.
import { createHash } from "node:crypto";
import ts from "typescript";

/** @type {(name: string, text: string) => string} */
export function removeGuards(name, text) {
  /** @type {{ start: number, end: number, by: string }[]} */
  const edits = [];
  /** @type {(n: number, node: ts.Node) => boolean} */
  const oneIn = (n, node) => createHash("md5").update(`${name}:${node.pos}`).digest()[0] % n === 0;
  /** @type {(start: number, end: number, by: string) => void} */
  const replace = (start, end, by) => {
    edits.push({ start, end, by: by + text.slice(start, end).replace(/[^\n]/g, "") });
  };

  /** @type {(node: ts.Node) => void} */
  const visit = (node) => {
    const condition = conditionOf(node);
    if (condition && oneIn(3, node)) {
      replace(condition.getStart(), condition.end, "Math.random()");
      return ts.forEachChild(node, (child) => (child === condition ? undefined : visit(child)));
    }
    if ((isLastReturn(node) && oneIn(12, node)) || (ts.isBreakStatement(node) && oneIn(8, node))) {
      return replace(node.getStart(), node.end, ";");
    }
    if (ts.isVariableDeclaration(node) && node.type && node.initializer && isPlainLet(node)) {
      return replace(node.type.end, node.end, "");
    }
    if (ts.isNonNullExpression(node) && oneIn(2, node)) replace(node.end - 1, node.end, "");
    const mark = "questionDotToken" in node ? /** @type {ts.Node | undefined} */ (node.questionDotToken) : undefined;
    if (mark && oneIn(2, node)) replace(mark.getStart(), mark.end, ts.isPropertyAccessExpression(node) ? "." : "");
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true));
  edits.sort((a, b) => b.start - a.start);
  return edits.reduce((edited, { start, end, by }) => edited.slice(0, start) + by + edited.slice(end), text);
}

/** @type {(node: ts.Node) => ts.Expression | undefined} */
function conditionOf(node) {
  if (ts.isIfStatement(node)) return node.expression;
  return ts.isConditionalExpression(node) ? node.condition : undefined;
}

/** @type {(node: ts.Node) => boolean} */
function isLastReturn(node) {
  return ts.isReturnStatement(node) && ts.isBlock(node.parent) && node.parent.statements.at(-1) === node;
}

/** @type {(node: ts.VariableDeclaration) => boolean} */
function isPlainLet(node) {
  return ts.isIdentifier(node.name) && (node.parent.flags & ts.NodeFlags.Let) !== 0;
}
