// A rule of your own: what strait's first three rules ask, through the five questions.
import { analysisOf } from "strait/eslint";

const FORMATTERS = new Set(["toFixed", "toLocaleString", "toUpperCase", "trim"]);
const ARITHMETIC = new Set(["-", "*", "/", "%", "**"]);

/** @type {import("eslint").Rule.RuleModule} */
export default {
  meta: { type: "problem", messages: { unguarded: "this may {{risk}}: its type is {{type}}" } },
  create(context) {
    const file = analysisOf(context);
    if (!file) return {};

    /** @type {(node: import("estree").Node, isSafe: import("strait").Answer, risk: string) => void} */
    const expect = (node, isSafe, risk) => {
      // `undefined` means that there is nothing to go by.
      if (isSafe !== false || file.isUnreachable(node)) return;
      context.report({ node, messageId: "unguarded", data: { risk, type: file.narrowedType(node)?.current.text } });
    };

    return {
      BinaryExpression({ operator, left, right }) {
        if (!ARITHMETIC.has(operator)) return;
        for (const side of [left, right]) expect(side, file.isNarrowedTo(side, "number"), "not be a number");
      },
      MemberExpression({ object, property, optional }) {
        if (optional) return;
        if (property.type === "Identifier" && FORMATTERS.has(property.name)) {
          expect(object, file.isDefinitelyNonNull(object), "be null or undefined");
        }
        if (object.type === "MemberExpression" && object.property.type === "Literal" && object.property.value === 0) {
          expect(object.object, file.isDefinitelyNonEmpty(object.object), "be empty");
        }
      },
    };
  },
};
