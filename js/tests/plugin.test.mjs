// The plug-in's tests share one installation.
import { describe } from "node:test";
import * as eslint10 from "eslint";
import * as eslint9 from "eslint9";
import { install } from "./installation.mjs";
import components from "./plugin/components.mjs";
import eslint from "./plugin/eslint.mjs";
import oxlint from "./plugin/oxlint.mjs";
import projects from "./plugin/projects.mjs";

const installation = install();

for (const linter of [eslint9, eslint10]) {
  describe(`ESLint ${linter.ESLint.version}`, () => eslint({ ...installation, ...linter }));
}
describe("projects", () => projects({ ...installation, ...eslint10 }));
describe("components", () => components({ ...installation, ...eslint10 }));
describe("oxlint", () => oxlint(installation));
