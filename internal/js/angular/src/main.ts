// The world in which a factory runs: its modules, its globals, and the call itself.
import { Buffer } from "./buffer";
import { Context, type Rule, callRule } from "./call";
import * as core from "./core";
import { ofCore, ofSchematics } from "./exceptions";
import { type Call, type Evaluate, type GoTree, host, missing } from "./host";
import * as posix from "./posix";
import * as schematics from "./schematics";
import * as tasks from "./tasks";
import { Tree } from "./tree";

// The environment is empty, so that a generator writes the same on every machine.
const process = { env: {}, versions: {}, stdout: { isTTY: false }, cwd: () => "/" };

export const modules = {
  "@angular-devkit/schematics": { ...schematics, ...ofSchematics },
  "@angular-devkit/schematics/tasks": tasks,
  "@angular-devkit/core": { ...core, ...ofCore },
  "@angular-devkit/core/src/utils/strings": core.strings,
  path: { ...posix, posix },
  "path/posix": posix,
  buffer: { Buffer },
  process,
  os: { EOL: "\n" },
};

/**
 * Using what a module lacks fails, not importing it: many packages import more
 * than the generator at hand needs. The trap is the prototype, because the
 * wrappers that compilers put around a module keep that.
 */
function load(specifier: string): object {
  if (specifier.startsWith("compiler:")) return (compilers[specifier] ??= lazily(() => host.compiler(specifier)));
  const known = (modules as Record<string, object>)[specifier.replace(/^node:/, "").replace(/(\/index)?(\.js)?$/, "")];
  const trap = new Proxy(Object.prototype, {
    get(plain, name) {
      if (typeof name === "symbol" || name === "then" || name in plain) return Reflect.get(plain, name);
      throw missing(known ? `Smelt does not provide \`${name}\` of "${specifier}"` : `Smelt does not provide "${specifier}", whose \`${name}\` is used`);
    },
  });
  const module: object = Object.create(trap);
  return Object.assign(module, known, { __esModule: true, default: module });
}

const compilers: Record<string, object> = {};

/** Returns a module that is loaded when something in it is first asked for. */
function lazily(compile: () => Evaluate): object {
  const exports = { __esModule: true, default: {} };
  let loaded = false;
  const withName = (name?: string | symbol): object => {
    if (!loaded && name !== "__esModule" && name !== "default") {
      const module = { exports: {} };
      compile()(module, load);
      const { __esModule: _, ...all } = Object.getOwnPropertyDescriptors<Record<string, unknown>>(module.exports);
      Object.defineProperties(exports, all);
      loaded = true;
    }
    return exports;
  };
  return (exports.default = new Proxy(exports, {
    get: (_, name) => Reflect.get(withName(name), name),
    has: (_, name) => name in withName(name),
    ownKeys: () => Reflect.ownKeys(withName()),
    getOwnPropertyDescriptor: (_, name) => Reflect.getOwnPropertyDescriptor(withName(name), name),
  }));
}

// Timers fire in their order once nothing else is left to do, without waiting.
const timers = new Map<number, { due: number; fire: () => void }>();
let now = 0;
let lastTimer = 0;

Object.assign(globalThis, {
  Buffer,
  process,
  global: globalThis,
  setTimeout(callback: (...args: unknown[]) => void, delay = 0, ...args: unknown[]): number {
    timers.set(++lastTimer, { due: now + delay, fire: () => callback(...args) });
    return lastTimer;
  },
  clearTimeout: (id: number): void => void timers.delete(id),

  __devkit: {
    /** Reports whether there was a timer to fire. */
    tick(): boolean {
      const [next] = [...timers].sort(([, a], [, b]) => a.due - b.due);
      if (!next) return false;
      timers.delete(next[0]);
      now = next[1].due;
      next[1].fire();
      return true;
    },

    /** Gives undefined if the module lacks the export. */
    async run(evaluate: Evaluate, exported: string, call: Call, tree: GoTree) {
      const module = { exports: {} as Record<string, unknown> };
      evaluate(module, load);
      const factory = module.exports[exported] ?? (exported === "default" ? module.exports : undefined);
      if (typeof factory !== "function") return undefined;
      const absent = Object.fromEntries(Array.from(call.declared ?? [], (name) => [name, undefined]));
      const rule: Rule = () => factory({ ...absent, ...JSON.parse(call.options) });
      return (await callRule(rule, new Tree(tree), new Context(call.name))).go;
    },
  },
});
