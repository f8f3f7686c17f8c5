// What authors take for granted and the engine lacks. It runs before a program
// that mentions one of these names.
(() => {
  const define = (owner: object, name: string, value: unknown): void => {
    Object.defineProperty(owner, name, { value, writable: true, configurable: true });
  };

  // The names that esbuild looks for when it lowers `using`.
  for (const name of ["dispose", "asyncDispose"]) {
    if (!(name in Symbol)) define(Symbol, name, Symbol.for(`Symbol.${name}`));
  }

  const clone = (value: unknown, seen: Map<unknown, unknown>): unknown => {
    if (typeof value === "function" || typeof value === "symbol") {
      throw Object.assign(new Error(`a ${typeof value} could not be cloned`), { name: "DataCloneError" });
    }
    if (typeof value !== "object" || value === null) return value;
    if (seen.has(value)) return seen.get(value);
    const keep = <T>(copy: T): T => (seen.set(value, copy), copy);
    if (value instanceof Date) return keep(new Date(value.getTime()));
    if (value instanceof RegExp) return keep(new RegExp(value.source, value.flags));
    if (value instanceof Error) return keep(Object.assign(new Error(value.message), { name: value.name }));
    if (value instanceof Number || value instanceof String || value instanceof Boolean) return keep(Object(value.valueOf()));
    if (value instanceof DataView) return keep(new DataView(value.buffer.slice(0), value.byteOffset, value.byteLength));
    if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return keep((value as Uint8Array).slice(0));
    if (value instanceof Map) {
      const copy = keep(new Map<unknown, unknown>());
      for (const [key, item] of value) copy.set(clone(key, seen), clone(item, seen));
      return copy;
    }
    if (value instanceof Set) {
      const copy = keep(new Set<unknown>());
      for (const item of value) copy.add(clone(item, seen));
      return copy;
    }
    const copy = keep<object>(Array.isArray(value) ? new Array(value.length) : {});
    for (const [key, item] of Object.entries(value)) {
      Object.defineProperty(copy, key, { value: clone(item, seen), writable: true, enumerable: true, configurable: true });
    }
    return copy;
  };
  define(globalThis, "structuredClone", (value: unknown) => clone(value, new Map()));

  define(globalThis, "queueMicrotask", (task: () => void) => void Promise.resolve().then(task));

  type Items = AsyncIterable<unknown> | Iterable<unknown> | ArrayLike<unknown>;
  define(Array, "fromAsync", async (items: Items, map = (item: unknown, _index: number) => item) => {
    const all: unknown[] = [];
    for await (const item of Symbol.asyncIterator in Object(items) ? (items as AsyncIterable<unknown>) : Array.from(items as ArrayLike<unknown>)) {
      all.push(await map(item, all.length));
    }
    return all;
  });

  // The engine has no locale data, and would take the locale for a radix.
  define(Number.prototype, "toLocaleString", function (this: number, locale = "en", options?: object) {
    if (options || !/^en(-US)?$/.test(locale)) throw new RangeError("only plain en-US number formatting is available here");
    const [whole = "", fraction] = String(Number(this.toFixed(3))).split(".");
    return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
  });
})();
