// The rules that are on for one file. They are asked for together, as the command asks for them.
import type { Diagnostic, Levels, Problem, Rule } from "../data.js";
import { StraitError } from "../error.js";
import { analysisOf, findingsOf } from "./analysis.js";
import type { FileContext } from "./linter.js";
import { settingsOf } from "./settings.js";

/** With `"default"` a rule runs as it does where nobody names it, which for some rules is quieter. */
export type Reach = "default" | "full";

export interface Outcome {
  findings: Diagnostic[];
  /** Why the file has no analysis. Only one rule is told, so that it is said once. */
  failure?: string;
  /** What is wrong in the file's `strait.json` or baseline. One rule is told of that too. */
  problems?: Problem[] | undefined;
}

export class Run {
  static readonly #byTree = new WeakMap<object, Run>();
  readonly #levels: Map<string, Levels[string]>;
  #findings: Diagnostic[] | undefined;

  private constructor(all: readonly Rule[]) {
    this.#levels = new Map(all.map((rule) => [rule.name, "off"]));
  }

  /** A linter creates all of a file's rules before it visits any node. */
  static of(context: FileContext, all: readonly Rule[]): Run {
    const known = Run.#byTree.get(context.sourceCode.ast);
    const run = known && known.#findings === undefined ? known : new Run(all);
    Run.#byTree.set(context.sourceCode.ast, run);
    return run;
  }

  turnOn(rule: Rule, reach: Reach): void {
    this.#levels.set(rule.name, reach === "default" ? "on" : "warn");
  }

  outcome(context: FileContext, rule: Rule): Outcome {
    if (settingsOf(context).suspicious) this.#levels.set("suspicious", "on");
    const isFirst = this.#findings === undefined;
    try {
      this.#findings ??= findingsOf(context, Object.fromEntries(this.#levels));
    } catch (error) {
      // One file's trouble should not end the run over the others.
      if (!(error instanceof StraitError) || (error.code !== "unknown-file" && error.code !== "internal")) throw error;
      this.#findings = [];
      return { findings: [], failure: error.message };
    }
    const findings = this.#findings.filter((finding) => finding.code === rule.name);
    return { findings, problems: isFirst ? analysisOf(context)?.problemsOfSettings() : undefined };
  }
}
