#!/usr/bin/env node
// Runs this platform's command as if it were this process.
import { spawn } from "node:child_process";
import path from "node:path";
import { MANIFEST } from "./manifest.js";
import { EXECUTABLE, nativeFolder } from "./platform.js";

/** The status with which the command says that it could not run. */
const FAILED = 2;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function fail(error: unknown): void {
  console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(FAILED);
}

try {
  const child = spawn(path.join(nativeFolder(MANIFEST), EXECUTABLE), process.argv.slice(2), { stdio: "inherit" });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  child.on("error", fail);
  child.on("exit", (status, signal) => {
    process.exitCode = status ?? FAILED;
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
} catch (error) {
  fail(error);
}
