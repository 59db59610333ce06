// Reads the range of another parser's node.
import { invalid, isObject } from "./arguments.js";
import type { Range } from "./data.js";

/** A node of ESTree, typescript-eslint, Babel or oxc; a `Location`; or a range. */
export type Place =
  Range | { readonly range?: Range | undefined; readonly start?: number | null; readonly end?: number | null };

interface AnyNode {
  type?: unknown;
  range?: unknown;
  start?: unknown;
  end?: unknown;
  expression?: unknown;
  declaration?: unknown;
}

const MAX_OFFSET = 2 ** 32 - 1;

export function rangeOf(place: Place): Range {
  const node = isObject(place) && !Array.isArray(place) ? unwrapped(place as AnyNode) : undefined;
  const range: unknown = node ? (node.range ?? [node.start, node.end]) : place;
  if (!isRange(range)) {
    throw invalid("a place", "a node with `range` or with `start` and `end`, or two offsets in order", place);
  }
  return range;
}

/** Whether it is a whole file's node, whose range may equal that of all that is in it. */
export function isProgram(place: Place): boolean {
  const type = isObject(place) ? (place as AnyNode).type : undefined;
  return type === "Program" || type === "File";
}

/** What a node of mere punctuation or `export` stands for. */
function unwrapped(node: AnyNode): AnyNode {
  switch (node.type) {
    case "ParenthesizedExpression":
    case "JSXExpressionContainer":
      return isObject(node.expression) ? unwrapped(node.expression) : node;
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return isObject(node.declaration) ? node.declaration : node;
    default:
      return node;
  }
}

function isRange(value: unknown): value is Range {
  return Array.isArray(value) && value.length === 2 && isOffset(value[0]) && isOffset(value[1]) && value[0] <= value[1];
}

function isOffset(value: unknown): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MAX_OFFSET;
}
