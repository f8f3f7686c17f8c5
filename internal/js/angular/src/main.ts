// The world in which a factory runs: its globals, and the call itself.
import { Buffer } from "./buffer";
import { Context, type Rule, callRule } from "./call";
import type { Call, Evaluate, GoTree } from "./host";
import { load, process } from "./modules";
import { Tree } from "./tree";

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
