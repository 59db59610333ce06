// One of strait's rules as a linter's rule.
import path from "node:path";
import type { Diagnostic, Fix, Note, Rule } from "../data.js";
import type { Report, RuleContext, RuleModule, TextEdit } from "./linter.js";
import { type Reach, Run } from "./run.js";

const OPTIONS = { type: "object", properties: { reach: { enum: ["default", "full"] } }, additionalProperties: false };

/** The words are data, so that braces in the user's code are not taken for a placeholder. */
const MESSAGES = {
  finding: "{{text}}",
  suggestion: "{{text}}",
  problem: "{{text}}",
  failure: "strait cannot analyse this file: {{text}}",
};
const START = { line: 1, column: 0 };

export function ruleModule(rule: Rule, all: readonly Rule[]): RuleModule {
  return {
    meta: {
      type: "problem",
      docs: { description: rule.summary, recommended: rule.defaultLevel !== "off" },
      fixable: "code",
      hasSuggestions: true,
      schema: [OPTIONS],
      messages: MESSAGES,
    },
    create(context: RuleContext) {
      const run = Run.of(context, all);
      run.turnOn(rule, (context.options[0] as { reach?: Reach } | undefined)?.reach ?? "full");
      return {
        Program(): void {
          const { findings, failure, problems = [] } = run.outcome(context, rule);
          for (const finding of findings) context.report(reportOf(finding, context));
          const say = (messageId: keyof typeof MESSAGES, text: string): void =>
            context.report({ messageId, data: { text }, loc: { start: START, end: START } });
          if (failure !== undefined) say("failure", failure);
          for (const { path: file, line, column, message } of problems) {
            const place = [path.relative(context.cwd, file), line, column].filter((part) => part !== undefined);
            say("problem", `${place.join(":")}: ${message}`);
          }
        },
      };
    },
  };
}

function reportOf({ location, message, notes, fix, suggestions }: Diagnostic, context: RuleContext): Report {
  const { sourceCode, cwd } = context;
  const describe = ({ location: at, message }: Note): string =>
    `${at.path === location.path ? "line " : `${path.relative(cwd, at.path)}:`}${at.line}: ${message}`;
  const choices = fix && !fix.isSafe ? [fix, ...suggestions] : suggestions;
  return {
    messageId: "finding",
    data: { text: notes.length > 0 ? `${message} (${notes.map(describe).join("; ")})` : message },
    loc: { start: sourceCode.getLocFromIndex(location.range[0]), end: sourceCode.getLocFromIndex(location.range[1]) },
    fix: fix?.isSafe ? fixerOf(fix) : undefined,
    suggest: choices.map((choice) => ({ messageId: "suggestion", data: { text: choice.title }, fix: fixerOf(choice) })),
  };
}

function fixerOf({ edits }: Fix): () => TextEdit[] {
  return () => edits.map(({ range, text }) => ({ range: [...range], text }));
}
