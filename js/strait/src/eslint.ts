// `strait/eslint` for `require`. It gives the very object that `import` does, as ESLint tells plug-ins by identity.
import { plugin } from "./plugin/plugin.js";

export = plugin;
