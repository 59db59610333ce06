// Chooses the strait to run.
import fs from "node:fs";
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
  if (configured !== "") return path.resolve(folders[0] ?? "", configured);
  for (const manifest of folders.flatMap((folder) => installedManifest(folder) ?? [])) {
    try {
      return path.join(nativeFolder(fs.realpathSync(manifest)), EXECUTABLE);
    } catch (error) {
      log(`Cannot use ${path.dirname(manifest)}: ${error instanceof StraitError ? error.message : String(error)}`);
    }
  }
  return bundled;
}

function installedManifest(folder: string): string | undefined {
  const manifest = path.join(folder, "node_modules", "strait", "package.json");
  if (fs.existsSync(manifest)) return manifest;
  return path.dirname(folder) === folder ? undefined : installedManifest(path.dirname(folder));
}
