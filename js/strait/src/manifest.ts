import path from "node:path";

/** This package's own `package.json`. */
export const MANIFEST = path.join(__dirname, "..", "package.json");
