#!/usr/bin/env node
// The `smelt` command of the npm package: runs this platform's binary, and ends
// as it ends. It is packed as CommonJS.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { dirname, join } from "node:path";

interface Manifest {
  version: string;
  optionalDependencies?: Record<string, string>;
}

const windows = process.platform === "win32";

// Ctrl-C reaches the binary by itself, and a second signal would end it without
// tidying up. So a signal is passed on only if the binary outlasts it this long.
const graceMilliseconds = 500;

function fail(message: string, fix: string): never {
  console.error(`error: ${message}\n  ${fix}`);
  process.exit(1);
}

function readManifest(file: string): Manifest {
  return JSON.parse(readFileSync(file, "utf8"));
}

function findBinary(): string {
  const name = `smelt-${process.platform}-${process.arch}`;
  const { version, optionalDependencies } = readManifest(join(__dirname, "../package.json"));
  const install = `Install ${name}-${version}.tgz beside smelt, without --omit=optional. Do not copy node_modules between systems.`;
  let file: string;
  try {
    file = require.resolve(`${name}/package.json`);
  } catch {
    if (!optionalDependencies?.[name]) {
      fail(`smelt ${version} has no binary for ${process.platform} on ${process.arch}`, "Build one from a clone, with `go install ./cmd/smelt`.");
    }
    fail(`the package ${name}, which holds Smelt's binary for this system, is not installed`, install);
  }
  const installed = readManifest(file).version;
  if (installed !== version) fail(`smelt is at version ${version}, but ${name} is at ${installed}`, install);
  return join(dirname(file), windows ? "smelt.exe" : "smelt");
}

const binary = findBinary();

// Listening starts first, so that no signal can leave the binary behind. Windows
// tells every process on the console, and has only a kill to pass on.
for (const signal of windows ? (["SIGINT", "SIGBREAK"] as const) : (["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const)) {
  process.on(signal, () => {
    if (!windows) setTimeout(() => child.kill(signal), graceMilliseconds);
  });
}

const child = spawn(binary, process.argv.slice(2), { stdio: "inherit" });
child.on("error", (error) => fail(`${binary} cannot be run: ${error.message}`, "Remove node_modules, and install again."));
child.on("exit", (code, signal) => {
  if (signal === null) process.exit(code ?? 1);
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  process.exit(128 + constants.signals[signal]); // Node ignores some, such as SIGPIPE
});
