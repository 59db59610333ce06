// Compares whole printed types, apart from what depends on the order in which a checker met their parts.
import ts from "typescript";

/**
 * Equal for two printings of one type.
 * @type {(printed: string) => string}
 */
export function canonical(printed) {
  const file = ts.createSourceFile("t.ts", `type T = ${printed}`, ts.ScriptTarget.Latest, true);
  const [alias, ...rest] = file.statements;
  return ts.isTypeAliasDeclaration(alias) && !rest.length ? spell(alias.type) : printed;
}

/** @type {(node: ts.Node) => string} */
function spell(node) {
  if (ts.isParenthesizedTypeNode(node)) return spell(node.type);
  if (ts.isUnionTypeNode(node)) {
    // tsc prints the `undefined` that a `?` stands for.
    const members = node.types.map(spell).filter((member) => member !== "undefined" || !isOptional(node));
    return members.length === 1 ? members[0] : `(${members.sort().join(" | ")})`;
  }
  if (ts.isTypeLiteralNode(node) && node.members.every(ts.isPropertySignature)) {
    return `{${node.members.map(spell).sort().join(" ")}}`;
  }
  const parts = node.getChildren().map(spell);
  if (parts.length === 1) return parts[0];
  return parts.length ? `(${parts.join(" ")})` : node.getText();
}

/** @type {(type: ts.Node) => boolean} */
function isOptional({ parent }) {
  if (ts.isParenthesizedTypeNode(parent)) return isOptional(parent);
  return ts.isOptionalTypeNode(parent) || ("questionToken" in parent && parent.questionToken !== undefined);
}
