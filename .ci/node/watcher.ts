// Runs `smelt dev` in an empty folder, under the watcher that `shopify theme dev` uses.
// The CLI uploads a file only if that watcher has an event for it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { watch } from "chokidar";

const themeFolders = ["assets", "blocks", "config", "layout", "locales", "sections", "snippets", "templates"];

async function until(holds: () => boolean, problem: string): Promise<void> {
  for (const deadline = Date.now() + 20_000; !holds(); await setTimeout(2)) assert(Date.now() < deadline, problem);
}

const textOf = (file: string) => (existsSync(file) ? readFileSync(file, "utf8") : undefined);
const builtFile = (id: string) => resolve(dirname(id).replace("components", "snippets"), `built--${id.replace("/", "--")}.liquid`);

function write(id: string, text: string): void {
  mkdirSync(`src/${id}`, { recursive: true });
  writeFileSync(`src/${id}/${basename(id)}.liquid`, text);
}

/** What the store has of each file: its text at the last event. */
const store = new Map<string, string | undefined>();
const lastEvent = new Map<string, number>();

/** Saves a component, and waits until the store has it. */
async function save(id: string, text: string): Promise<void> {
  const file = builtFile(id);
  // The watcher joins a file's changes within 50 ms, which the CLI makes up for by reading the file later.
  await until(() => Date.now() - (lastEvent.get(file) ?? 0) > 200, `${id} keeps changing`);
  write(id, text);
  await until(() => textOf(file)?.includes(text) === true, `"${text}" in ${id} was never built`);
  await until(() => store.get(file)?.includes(text) === true, `the watcher missed "${text}" in ${id}`);
}

async function remove(id: string): Promise<void> {
  rmSync(`src/${id}`, { recursive: true });
  await until(() => !store.has(builtFile(id)), `the watcher missed the removal of ${id}`);
}

const snippets = Array.from({ length: 20 }, (_, n) => `components/part${n}`);
const firstOfTheirKind = ["sections/hero", "blocks/slide"];

const scenarios: Record<string, () => Promise<void>> = {
  async saves() {
    for (let round = 1; round <= 10; round++) {
      for (const id of snippets) await save(id, `save ${round}.`);
    }
  },
  async absent() {
    for (const id of firstOfTheirKind) await save(id, "the first");
  },
  async emptied() {
    for (const id of firstOfTheirKind) await remove(id);
    for (const id of firstOfTheirKind) await save(id, "the second");
  },
};

const scenario = process.argv[2];
const initial = scenario === "emptied" ? [...snippets, ...firstOfTheirKind] : snippets;
for (const id of initial) write(id, "start");
for (const folder of ["config", "layout", "templates"]) mkdirSync(folder);

const dev = spawn("smelt", ["dev", "--no-baseline"]);
let printed = "";
dev.stderr.on("data", (text) => (printed += text));
try {
  await until(() => printed.includes("Watching"), "smelt dev did not start");
  const watcher = watch(themeFolders.map((folder) => resolve(folder)), { ignoreInitial: true, ignored: "**/*.liquid.tmp.*" });
  try {
    const upload = (file: string) => {
      store.set(file, textOf(file));
      lastEvent.set(file, Date.now());
    };
    watcher.on("add", upload).on("change", upload).on("unlink", (file) => store.delete(file));
    await once(watcher, "ready");
    await until(() => initial.every((id) => watcher.getWatched()[dirname(builtFile(id))]?.includes(basename(builtFile(id)))), "the watcher did not start");
    for (const id of initial) store.set(builtFile(id), textOf(builtFile(id)));
    await scenarios[scenario]();
  } finally {
    await watcher.close();
  }
  console.log("all seen");
} catch (error) {
  console.error(printed.split("\n").slice(-5).join("\n"));
  throw error;
} finally {
  dev.kill();
  await once(dev, "close");
}
