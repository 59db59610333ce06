// `strait/eslint` for `import`.
import { plugin } from "./plugin/plugin.js";

export default plugin;
export { analysisOf } from "./plugin/analysis.js";
export const { meta, rules, configs } = plugin;
