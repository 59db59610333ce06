// Bundles the extension into one file, with the licences of the packages that went into it beside it.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const HERE = fileURLToPath(new URL(".", import.meta.url));

const { metafile } = await build({
  absWorkingDir: HERE,
  entryPoints: ["src/extension.ts"],
  outdir: "lib",
  bundle: true,
  minify: true,
  metafile: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});

/** @type {(folder: string) => string} */
function notice(folder) {
  const licence = fs.readdirSync(path.join(HERE, folder)).find((name) => /^licen[cs]e/i.test(name));
  if (!licence) throw new Error(`${folder} has no licence file`);
  return `${folder.split("node_modules/").at(-1)}\n\n${fs.readFileSync(path.join(HERE, folder, licence), "utf8")}`;
}

const packages = Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
fs.writeFileSync(path.join(HERE, "lib/NOTICES.txt"), [...new Set(packages)].sort().map(notice).join("\n\n"));
