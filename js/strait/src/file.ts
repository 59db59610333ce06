import { asLevels, asOptions, asText } from "./arguments.js";
import type { Expression, FunctionHandle, Statement } from "./code.js";
import type * as data from "./data.js";
import { isProgram, type Place, rangeOf } from "./place.js";
import type { TypeHandle } from "./types.js";
import type { View } from "./view.js";

export interface LintOptions {
  /** Levels that come before those of any config, as the command's flags do. */
  rules?: data.Levels | undefined;
}

/**
 * The analysis of one file, until its host's next change. Each thing is worked out when it is first asked for.
 *
 * A question about a value gets `undefined` if its place is not exactly an expression, parentheses aside.
 */
export class File {
  /** Absolute. */
  readonly path: string;
  readonly #view: View;
  /** By range. A rule asks several things of one node. */
  readonly #expressions = new Map<string, Expression | undefined>();

  /** @internal */
  constructor(view: View) {
    this.path = view.path;
    this.#view = view;
  }

  /** Whether it still answers: its host has neither changed nor been disposed. */
  isCurrent(): boolean {
    return this.#view.isCurrent;
  }

  /** The text that ranges count in. */
  text(): string {
    return this.#view.askFile("text");
  }

  /** Those of its project. */
  settings(): data.Settings {
    return this.#view.askFile("settings");
  }

  /** The one that answers are given under. */
  profile(): data.Profile {
    return this.#view.askFile("profile");
  }

  /** Whether it is neither a declaration file nor JSON. */
  hasCode(): boolean {
    return this.#view.askFile("hasCode");
  }

  /** Whether `diagnostics` includes type errors. Expressions have types either way. */
  isTypeChecked(): boolean {
    return this.#view.askFile("isTypeChecked");
  }

  /** Whether its project has `strictNullChecks`. Without it, no type tells whether a value can be absent. */
  hasStrictNullChecks(): boolean {
    return this.#view.askFile("hasStrictNullChecks");
  }

  /** Its syntax errors and type errors, in the order of the text. */
  diagnostics(): data.Diagnostic[] {
    return this.#view.askFile("diagnostics");
  }

  /** Those of its diagnostics that need no types. */
  syntaxErrors(): data.Diagnostic[] {
    return this.#view.askFile("syntaxErrors");
  }

  /** The findings of the rules that are on, in the order of the text, without those that `strait.json` hides. */
  lint(options: LintOptions = {}): data.Diagnostic[] {
    return this.#view.askFile({ lint: asLevels(asOptions(["rules"], options).rules) });
  }

  /** @internal What is wrong in its `strait.json` and its baseline. */
  problemsOfSettings(): data.Problem[] {
    return this.#view.askFile("problemsOfSettings");
  }

  /** What the rules about crashes report, whatever their levels and any `strait-ignore`. */
  hazards(): data.Hazard[] {
    return this.#view.askFile("hazards");
  }

  /** The stretches of statements that are never reached. */
  deadCode(): data.Location[] {
    return this.#view.askFile("deadCode");
  }

  coverage(): data.Coverage {
    return this.#view.askFile("coverage");
  }

  ignoreComments(): data.IgnoreComment[] {
    return this.#view.askFile("ignoreComments");
  }

  /** Whether it is never `null` or `undefined` here. */
  isDefinitelyNonNull(place: Place): data.Answer {
    return this.expression(place)?.isDefinitelyNonNull();
  }

  /** Whether every value that it can have here is of one sort. */
  isNarrowedTo(place: Place, sort: data.Sort): data.Answer {
    asText("a sort", sort);
    return this.expression(place)?.isNarrowedTo(sort);
  }

  /** Whether its type here admits a value of a sort. */
  mayBe(place: Place, sort: data.Sort): data.Answer {
    asText("a sort", sort);
    return this.expression(place)?.mayBe(sort);
  }

  /** Not known unless it is an array or a string. */
  isDefinitelyNonEmpty(place: Place): data.Answer {
    return this.expression(place)?.isDefinitelyNonEmpty();
  }

  /** Whether the flow proves that it never runs. Any node will do. */
  isUnreachable(place: Place): boolean {
    return this.#view.askFile({ isUnreachable: rangeOf(place) });
  }

  /** The type of an expression before and after narrowing, or that of a name where it is declared. */
  narrowedType(place: Place): data.NarrowedType | undefined {
    return this.expression(place)?.narrowedType() ?? this.#view.askFile({ declaredName: rangeOf(place) });
  }

  /** That of the variable that it reads. */
  assignmentState(place: Place): data.AssignmentState | undefined {
    return this.expression(place)?.assignmentState();
  }

  /** How a read got its type: each guard, write and join, in the order in which they run. */
  explain(place: Place): data.Step[] {
    return this.expression(place)?.explain() ?? [];
  }

  /** Its type at this point of the flow, to take apart and to compare. */
  typeOf(place: Place): TypeHandle | undefined {
    return this.expression(place)?.type();
  }

  /** Where the variable, property or type that it names is declared. Imports are followed. */
  definitions(place: Place): data.Location[] {
    return this.#view.askFile({ definitions: rangeOf(place) });
  }

  /** That of the innermost function that has the place, or else of the top level. */
  flowGraph(place?: Place): data.FlowGraph {
    return this.#view.askFile({ flowGraph: place === undefined || isProgram(place) ? null : rangeOf(place) });
  }

  /** The one that a place is, for all other questions. The `b` of `a.b` stands for `a.b`. */
  expression(place: Place): Expression | undefined {
    const range = rangeOf(place);
    const key = `${range[0]} ${range[1]}`;
    if (!this.#expressions.has(key)) this.#expressions.set(key, this.#view.askFile({ expression: range }));
    this.#view.ensureCurrent();
    return this.#expressions.get(key);
  }

  /** The innermost one that has a place, or that is at an offset. */
  expressionAround(place: Place | number): Expression | undefined {
    return this.#view.askFile({ expressionAround: rangeOf(typeof place === "number" ? [place, place] : place) });
  }

  /** The innermost one that has a place. */
  statement(place: Place): Statement | undefined {
    return this.#view.askFile({ statement: rangeOf(place) });
  }

  /** The innermost one that has a place. */
  function(place: Place): FunctionHandle | undefined {
    return this.#view.askFile({ function: rangeOf(place) });
  }

  /** In the order of the text, and each before those inside it. */
  expressions(): Expression[] {
    return this.#view.askFile("expressions");
  }

  /** Every read of a variable or of a property `a.b`. */
  reads(): Expression[] {
    return this.#view.askFile("reads");
  }

  statements(): Statement[] {
    return this.#view.askFile("statements");
  }

  functions(): FunctionHandle[] {
    return this.#view.askFile("functions");
  }
}
