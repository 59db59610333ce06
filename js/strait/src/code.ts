// Handles to expressions, statements and functions.
import { asText } from "./arguments.js";
import type { Answer, AssignmentState, Location, NarrowedType, Sort, Step } from "./data.js";
import { Handle } from "./handle.js";
import type { ExpressionShape, StatementShape } from "./shapes.js";
import type { Signature, TypeHandle } from "./types.js";

/** Parentheses are not expressions. An inner link of an optional chain answers as the next link sees it. */
export class Expression extends Handle {
  /** What it is, with its operator, name or value, and its operands. */
  shape(): ExpressionShape {
    return this.ask("shape");
  }

  location(): Location {
    return this.ask("location");
  }

  /** The `b` of `a.b`, or the tag of an element. For most other expressions, the whole. */
  nameLocation(): Location {
    return this.ask("nameLocation");
  }

  /** Those of a call or of `new`. */
  arguments(): Expression[] {
    return this.ask("arguments");
  }

  /** The body of a function or class is not entered. */
  children(): Expression[] {
    return this.ask("children");
  }

  parent(): Expression | undefined {
    return this.ask("parent");
  }

  /** The innermost one around it, within its function. */
  statement(): Statement | undefined {
    return this.ask("statement");
  }

  /** The innermost one around it. */
  function(): FunctionHandle | undefined {
    return this.ask("function");
  }

  /** The function that it is. */
  asFunction(): FunctionHandle | undefined {
    return this.ask("asFunction");
  }

  /** Whether it is tested for truth. */
  isCondition(): boolean {
    return this.ask("isCondition");
  }

  /** Whether it is a later link of an optional chain, as the `.c` of `a?.b.c` is. */
  continuesOptionalChain(): boolean {
    return this.ask("continuesOptionalChain");
  }

  isAssignedTo(): boolean {
    return this.ask("isAssignedTo");
  }

  /** For a local variable or parameter: all that it is given, if its initialiser and assignments show that. */
  assignedValues(): Expression[] | undefined {
    return this.ask("assignedValues");
  }

  /** Whether it reads a parameter, or a name in a parameter's pattern. */
  isParameter(): boolean {
    return this.ask("isParameter");
  }

  /** Every expression of its top-level declaration or method that spells the same variable or chain of members. */
  sameReads(): Expression[] {
    return this.ask("sameReads");
  }

  /** Whether it is never `null` or `undefined` here. */
  isDefinitelyNonNull(): Answer {
    return this.ask("isDefinitelyNonNull");
  }

  /** Whether every value that it can have here is of one sort. */
  isNarrowedTo(sort: Sort): Answer {
    return this.ask({ isNarrowedTo: asText("a sort", sort) });
  }

  /** Whether its type here admits a value of a sort. */
  mayBe(sort: Sort): Answer {
    return this.ask({ mayBe: asText("a sort", sort) });
  }

  isDefinitelyTruthy(): Answer {
    return this.ask("isDefinitelyTruthy");
  }

  isDefinitelyFalsy(): Answer {
    return this.ask("isDefinitelyFalsy");
  }

  /** Whether each of its values, other than `null` and `undefined`, has a member declared under this name. */
  hasMember(name: string): Answer {
    return this.ask({ hasMember: asText("a member's name", name) });
  }

  /** Whether what it names is declared in a declaration file or a `declare` block. */
  isAmbient(): boolean {
    return this.ask("isAmbient");
  }

  /** Whether questions about its values have answers. */
  hasKnownType(): boolean {
    return this.ask("hasKnownType");
  }

  /** Whether its type can be relied on to list all its values, as that of `rows[0]` or of a cast cannot. */
  hasReliableType(): boolean {
    return this.ask("hasReliableType");
  }

  /** Not known unless it is an array or a string. */
  isDefinitelyNonEmpty(): Answer {
    return this.ask("isDefinitelyNonEmpty");
  }

  /** A lower bound on the length of an array or a string. */
  minLength(): number | undefined {
    return this.ask("minLength");
  }

  isUnreachable(): boolean {
    return this.ask("isUnreachable");
  }

  /** That of the variable that it reads. */
  assignmentState(): AssignmentState | undefined {
    return this.ask("assignmentState");
  }

  narrowedType(): NarrowedType {
    return this.view.askHandleOnce(this.id, "narrowedType");
  }

  /** How a read got its type: each guard, write and join, in the order in which they run. */
  explain(): Step[] {
    return this.ask("explain");
  }

  /** Its type at this point of the flow. */
  type(): TypeHandle {
    return this.ask("type");
  }

  /** The type that its place calls for, such as that of the parameter that it is given to. */
  expectedType(): TypeHandle | undefined {
    return this.ask("expectedType");
  }

  /** What follows `as`. */
  castTarget(): TypeHandle | "const" | undefined {
    return this.ask("castTarget");
  }

  /** The overload that a call means, with its type arguments applied. */
  resolvedSignature(): Signature | undefined {
    return this.ask("resolvedSignature");
  }
}

export class Statement extends Handle {
  /** What it is, with its parts. */
  shape(): StatementShape {
    return this.ask("shape");
  }

  location(): Location {
    return this.ask("location");
  }

  /** The one directly around it, within its function. */
  parent(): Statement | undefined {
    return this.ask("parent");
  }

  /** The innermost one around it. */
  function(): FunctionHandle | undefined {
    return this.ask("function");
  }

  isUnreachable(): boolean {
    return this.ask("isUnreachable");
  }
}

/** A function, arrow, method, accessor, constructor or static block that has a body. */
export class FunctionHandle extends Handle {
  name(): string | undefined {
    return this.ask("name");
  }

  location(): Location {
    return this.ask("location");
  }

  isAsync(): boolean {
    return this.ask("isAsync");
  }

  isGenerator(): boolean {
    return this.ask("isGenerator");
  }

  /** An arrow that is `=> value` has none. */
  block(): Statement | undefined {
    return this.ask("block");
  }

  returnedValues(): Expression[] {
    return this.ask("returnedValues");
  }

  signature(): Signature {
    return this.ask("signature");
  }

  /** Whether it may run off the end of its block. */
  mayReachEnd(): Answer {
    return this.ask("mayReachEnd");
  }
}
