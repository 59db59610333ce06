// The plug-in. Its rules are whichever the addon has.
import fs from "node:fs";
import { MANIFEST } from "../manifest.js";
import { rules } from "../rules.js";
import { analysisOf } from "./analysis.js";
import type { RuleModule } from "./linter.js";
import { ruleModule } from "./rule.js";
import type { Reach } from "./run.js";

export interface Plugin {
  meta: { name: string; namespace: string; version: string };
  rules: Record<string, RuleModule>;
  configs: { recommended: Config };
  analysisOf: typeof analysisOf;
}

export interface Config {
  name: string;
  plugins: Record<string, Pick<Plugin, "meta" | "rules">>;
  rules: Record<string, ["warn" | "error", { reach: Reach }]>;
}

const all = rules();
const { version } = JSON.parse(fs.readFileSync(MANIFEST, "utf8")) as { version: string };
const recommended: Config = { name: "strait/recommended", plugins: {}, rules: {} };

export const plugin: Plugin = {
  meta: { name: "strait", namespace: "strait", version },
  rules: Object.fromEntries(all.map((rule) => [rule.name, ruleModule(rule, all)])),
  configs: { recommended },
  analysisOf,
};

recommended.plugins.strait = plugin;
for (const { name, defaultLevel } of all) {
  if (defaultLevel !== "off") recommended.rules[`strait/${name}`] = [defaultLevel, { reach: "default" }];
}
