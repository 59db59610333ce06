// Chooses the strait to run.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { StraitError } from "../../strait/src/error.js";
import { EXECUTABLE, nativeFolder } from "../../strait/src/platform.js";

export interface Surroundings {
  isTrusted: boolean;
  /** The workspace's. */
  folders: readonly string[];
  /** The setting `strait.path`. */
  configured: string;
  extensionFolder: string;
}

/** Whoever wrote the workspace chooses its settings and its packages, so neither counts until it is trusted. */
export function chooseExecutable(surroundings: Surroundings, log: (message: string) => void): string {
  const { isTrusted, folders, configured, extensionFolder } = surroundings;
  const bundled = path.join(extensionFolder, EXECUTABLE);
  if (!isTrusted) return bundled;
  if (configured !== "") return locate(configured, folders[0] ?? "");
  for (const manifest of folders.flatMap((folder) => installedManifest(folder) ?? [])) {
    try {
      return path.join(nativeFolder(fs.realpathSync(manifest)), EXECUTABLE);
    } catch (error) {
      log(`Cannot use ${path.dirname(manifest)}: ${error instanceof StraitError ? error.message : String(error)}`);
    }
  }
  return bundled;
}

export interface Launch {
  command: string;
  args: string[];
  options: { shell: boolean };
}

/** Windows runs a package manager's shim only through its shell, which takes the command as one line. */
export function launchOf(executable: string, platform: string = process.platform): Launch {
  return platform === "win32" && /\.(cmd|bat)$/i.test(executable)
    ? { command: `"${executable}" lsp`, args: [], options: { shell: true } }
    : { command: executable, args: ["lsp"], options: { shell: false } };
}

/** As a shell would find it. A bare name is looked for in the folder first, and then on the `PATH`. */
function locate(configured: string, folder: string): string {
  const written = configured.replace(/^~(?=$|[\\/])/, () => os.homedir());
  const isBare = path.basename(written) === written;
  const searched = isBare ? (process.env.PATH ?? "").split(path.delimiter).filter((it) => path.isAbsolute(it)) : [];
  const places = [folder, ...searched].map((place) => path.resolve(place, written));
  return places.flatMap(spellings).find(isFile) ?? (isBare ? written : path.resolve(folder, written));
}

/** On Windows a file with no extension, which npm puts beside its shim, cannot be run. */
function spellings(file: string): string[] {
  const extensions = [".exe", ".cmd", ".bat"];
  const isComplete = process.platform !== "win32" || extensions.includes(path.extname(file).toLowerCase());
  return isComplete ? [file] : extensions.map((extension) => file + extension);
}

function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}

function installedManifest(folder: string): string | undefined {
  const manifests = ["strait-lint", "strait"].map((name) => path.join(folder, "node_modules", name, "package.json"));
  const manifest = manifests.find((it) => fs.existsSync(it));
  if (manifest !== undefined) return manifest;
  return path.dirname(folder) === folder ? undefined : installedManifest(path.dirname(folder));
}
