// The answers that hold handles, and so are good until the host's next change.
import type { Expression, Statement } from "./code.js";
import type { TypeHandle } from "./types.js";

export type Literal = string | number | bigint | boolean | null;

/** `isOptional` says that the link itself is written with `?.`. Operators are as they are written. */
export type ExpressionShape =
  | { kind: "this" | "regularExpression" | "template" | "array" | "object" | "function" | "class" | "jsx" | "other" }
  | { kind: "identifier"; name: string }
  | { kind: "literal"; value: Literal }
  | { kind: "property"; object: Expression; name: string; isOptional: boolean }
  | { kind: "element"; object: Expression; index: Expression; isOptional: boolean }
  | { kind: "call"; callee: Expression; isOptional: boolean }
  | { kind: "new"; callee: Expression }
  | { kind: "taggedTemplate"; tag: Expression }
  | { kind: "unary"; operator: string; operand: Expression }
  | { kind: "update"; operand: Expression }
  | { kind: "binary"; operator: string; left: Expression; right: Expression }
  | { kind: "assignment"; operator: string | undefined; target: Expression; value: Expression }
  | { kind: "conditional"; test: Expression; consequent: Expression; alternate: Expression }
  | { kind: "spread" | "await" | "cast" | "satisfies" | "nonNull"; value: Expression }
  | { kind: "yield"; value: Expression | undefined };

export type StatementShape =
  | { kind: "declaration" | "other" }
  | { kind: "expression" | "throw"; value: Expression }
  | { kind: "variables"; values: Expression[] }
  | { kind: "block"; body: Statement[] }
  | { kind: "if"; test: Expression; consequent: Statement; alternate: Statement | undefined }
  | { kind: "while" | "doWhile"; test: Expression; body: Statement }
  | {
      kind: "for";
      init: Statement | undefined;
      test: Expression | undefined;
      update: Expression | undefined;
      body: Statement;
    }
  | { kind: "forIn"; source: Expression; body: Statement }
  | { kind: "forOf"; source: Expression; body: Statement; isAwait: boolean }
  | { kind: "switch"; subject: Expression; cases: { test: Expression | undefined; body: Statement[] }[] }
  | { kind: "try"; body: Statement; catch: Statement | undefined; finally: Statement | undefined }
  | { kind: "return"; value: Expression | undefined }
  | { kind: "break" | "continue"; label: string | undefined }
  | { kind: "labeled"; label: string; body: Statement };

/** A literal type has the kind of its primitive, and `boolean` is a union. */
export type TypeKind =
  | "unresolved"
  | "any"
  | "unknown"
  | "never"
  | "void"
  | "null"
  | "undefined"
  | "string"
  | "number"
  | "bigInt"
  | "boolean"
  | "symbol"
  | "enumMember"
  | "union"
  | "intersection"
  | "array"
  | "tuple"
  | "function"
  | "object"
  | "typeParameter"
  | "generic";

export interface Property {
  name: string;
  /** With `undefined` if it is optional. */
  type: TypeHandle;
  isOptional: boolean;
  isReadonly: boolean;
}

export interface Parameter {
  name: string;
  /** For a rest parameter, the whole array. */
  type: TypeHandle;
  kind: "required" | "optional" | "rest";
}
