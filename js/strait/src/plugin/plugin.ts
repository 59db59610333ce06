// The plug-in. Its rules are whichever the addon has.
import fs from "node:fs";
import type { Group } from "../data.js";
import { MANIFEST } from "../manifest.js";
import { rules } from "../rules.js";
import { analysisOf } from "./analysis.js";
import type { RuleModule } from "./linter.js";
import { ruleModule } from "./rule.js";
import type { Reach } from "./run.js";

export interface Plugin {
  meta: { name: string; namespace: string; version: string };
  rules: Record<string, RuleModule>;
  configs: Record<Group, Config>;
  analysisOf: typeof analysisOf;
}

export interface Config {
  name: string;
  plugins: Record<string, Pick<Plugin, "meta" | "rules">>;
  rules: Record<string, ["warn" | "error", { reach: Reach }]>;
  settings?: { strait: { suspicious: boolean } };
}

const all = rules();
const { version } = JSON.parse(fs.readFileSync(MANIFEST, "utf8")) as { version: string };
const configs: Plugin["configs"] = {
  recommended: { name: "strait/recommended", plugins: {}, rules: {} },
  // The setting is for the doubtful findings of rules outside the group.
  suspicious: { name: "strait/suspicious", plugins: {}, rules: {}, settings: { strait: { suspicious: true } } },
};

export const plugin: Plugin = {
  meta: { name: "strait", namespace: "strait", version },
  rules: Object.fromEntries(all.map((rule) => [rule.name, ruleModule(rule, all)])),
  configs,
  analysisOf,
};

for (const config of Object.values(configs)) config.plugins.strait = plugin;
for (const { name, group } of all) {
  if (group) configs[group].rules[`strait/${name}`] = ["warn", { reach: "default" }];
}
