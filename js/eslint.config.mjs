import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(globalIgnores(["*/lib"]), js.configs.recommended, typescript.configs.strict, {
  languageOptions: { globals: globals.node },
});
