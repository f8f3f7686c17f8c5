// The modules that a factory can import.
import { Buffer } from "./buffer";
import * as core from "./core";
import { ofCore, ofSchematics } from "./exceptions";
import { type Evaluate, host, missing } from "./host";
import * as posix from "./posix";
import * as schematics from "./schematics";
import * as tasks from "./tasks";

// The environment is empty, so that a generator writes the same on every machine.
// By `browser`, packages such as debug know not to reach for Node's modules.
export const process = { env: {}, argv: [], browser: true, versions: {}, stdout: { isTTY: false }, cwd: () => "/" };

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

const provided = (specifier: string): object | undefined =>
  (modules as Record<string, object>)[specifier.replace(/^node:/, "").replace(/(\/index)?(\.js)?$/, "")];

/**
 * Using what a module lacks fails, not importing it: many packages import more
 * than the generator at hand needs. The trap is the prototype, because the
 * wrappers that compilers put around a module keep that.
 */
export function load(specifier: string): object {
  if (specifier.startsWith("compiler:")) return (compilers[specifier] ??= lazily(() => host.compiler(specifier)));
  const known = provided(specifier);
  const trap = new Proxy(Object.prototype, {
    get(plain, name) {
      if (typeof name === "symbol" || name === "then" || name in plain) return Reflect.get(plain, name);
      throw missing(known ? `Smelt does not provide \`${name}\` of "${specifier}"` : `Smelt does not provide "${specifier}", whose \`${name}\` is used`);
    },
  });
  const module: object = Object.create(trap);
  return Object.assign(module, known, { __esModule: true, default: module });
}

/** The compiler finds out whether an optional module is installed by catching this error. */
function loadOrThrow(specifier: string): object {
  if (!provided(specifier)) throw missing(`Smelt does not provide "${specifier}"`);
  return load(specifier);
}

const compilers: Record<string, object> = {};

/** Returns a module that is loaded when something in it is first asked for. */
function lazily(compile: () => Evaluate): object {
  const exports = { __esModule: true, default: {} };
  let loaded = false;
  const withName = (name?: string | symbol): object => {
    if (!loaded && name !== "__esModule" && name !== "default") {
      const module = { exports: {} };
      compile()(module, loadOrThrow);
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
