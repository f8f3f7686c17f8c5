// Loads shared modules when a script first needs them. A script or a module announces itself
// by a push onto self.smeltShared, which may come before this has run, or after.

type Exports = Record<string, unknown>;
type Require = ((name: string) => Exports) & { load(name: string): Promise<Exports> };
type Factory = (require: Require, module: { exports: Exports }) => void;
/** A script has no name, and runs once all that it needs is here. */
type Unit = [name: string, needs: string[], external: string[], factory: Factory];

const scope = self as unknown as { smeltShared?: Unit[] | { push(unit: Unit): void } };
const units = new Map<string, Unit>();
const instances = new Map<string, { exports: Exports; failure?: { cause: unknown } }>();
const requests = new Map<string, Promise<unknown>>();

const required: Require = (name) => {
  let instance = instances.get(name);
  if (!instance) {
    instances.set(name, (instance = { exports: {} }));
    try {
      units.get(name)![3](required, instance);
    } catch (cause) {
      instance.failure = { cause };
    }
  }
  if (instance.failure) throw instance.failure.cause;
  return instance.exports;
};

required.load = (name) => Promise.resolve(fetchAll([name], [])).then(() => {
  const [, needs, external] = units.get(name)!;
  return Promise.resolve(fetchAll(needs, external)).then(() => required(name));
});

function fetchModule(name: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const urls: Record<string, string> = JSON.parse(document.getElementById("smelt-shared")!.textContent!);
    const script = document.createElement("script");
    script.onload = script.onerror = () => (units.has(name) ? resolve(name) : reject(new Error(`cannot load the shared script ${name}`)));
    script.src = urls[name] ?? "";
    document.head.appendChild(script);
  });
}

function fetchExternal(name: string): Promise<unknown> {
  return import(name).then((namespace: Exports) => {
    const exports = Object.defineProperty({}, "__esModule", { value: true });
    for (const key of Object.keys(namespace)) Object.defineProperty(exports, key, { enumerable: true, get: () => namespace[key] });
    instances.set(name, { exports });
  });
}

/** Returns nothing if all is here. A request that failed is made again by the next to ask. */
function fetchAll(needs: string[], external: string[]): Promise<unknown> | undefined {
  const missing = needs.filter((name) => !units.has(name)).concat(external.filter((name) => !instances.has(name)));
  for (const name of missing) {
    if (requests.has(name)) continue;
    const request = external.includes(name) ? fetchExternal(name) : fetchModule(name);
    requests.set(name, request);
    request.catch(() => requests.delete(name));
  }
  return missing.length > 0 ? Promise.all(missing.map((name) => requests.get(name))) : undefined;
}

/** Makes an error an uncaught one, without stopping the scripts after it. */
function report(error: unknown): void {
  setTimeout(() => {
    throw error;
  });
}

function push(unit: Unit): void {
  const [name, needs, external, factory] = unit;
  if (name) return void units.set(name, unit);
  const run = () => factory(required, { exports: {} });
  const waiting = fetchAll(needs, external);
  if (waiting) return void waiting.then(run).catch(report);
  try {
    run();
  } catch (error) {
    report(error);
  }
}

const early = scope.smeltShared ?? [];
if (Array.isArray(early)) {
  scope.smeltShared = { push };
  early.filter((unit) => unit[0]).concat(early.filter((unit) => !unit[0])).forEach(push);
}

export {};
