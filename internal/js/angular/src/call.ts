// Calling rules and sources, in all the forms that Angular allows.
import { host } from "./host";
import { Tree } from "./tree";

interface Observable<T> {
  subscribe(observer: { next(value: T): void; error(reason: unknown): void; complete(): void }): void;
}

type Later<T> = T | Promise<T> | Observable<T>;
export type Rule = (tree: Tree, context: Context) => Later<Tree | Rule | void>;
export type Source = (context: Context) => Later<Tree>;

function settled<T>(value: Later<T>): T | Promise<T> {
  if (typeof (value as Observable<T> | undefined)?.subscribe !== "function") return value as T | Promise<T>;
  return new Promise<T>((resolve, error) => {
    let last: T;
    (value as Observable<T>).subscribe({ next: (each) => (last = each), error, complete: () => resolve(last) });
  });
}

export async function callRule(rule: Rule, tree: Tree, context: Context): Promise<Tree> {
  let result: Tree | Rule | void = rule;
  while (typeof result === "function") result = await settled(result(tree, context));
  if (result === undefined || result instanceof Tree) return result ?? tree;
  throw new TypeError(`a rule must give a Tree, another rule or nothing, not ${result === null ? "null" : typeof result}`);
}

export async function callSource(source: Source, context: Context): Promise<Tree> {
  const result = await settled(source(context));
  if (result instanceof Tree) return result;
  throw new TypeError(`a source must give a Tree, not ${typeof result}`);
}

// The numbers are those of Go's log/slog.
const levels = { debug: -4, info: 0, warn: 4, error: 8, fatal: 8 };

const logger = {
  ...Object.fromEntries(Object.entries(levels).map(([name, level]) => [name, (message: unknown) => host.log(level, String(message))])),
  log: (name: keyof typeof levels, message: unknown): void => host.log(levels[name] ?? 0, String(message)),
  createChild: (): object => logger,
  asApi: (): object => logger,
};

export interface TaskId {
  id: string;
}

export interface TaskConfiguration {
  name: string;
  options?: object;
  dependencies?: TaskId[];
  /** Smelt's addition: run before the commit. */
  before?: boolean;
}

export class Context {
  readonly logger = logger;
  readonly debug = false;
  readonly interactive = false;
  readonly strategy = 0;
  readonly schematic: object;

  constructor(name: string) {
    this.schematic = { description: { name } };
  }

  addTask(task: { toConfiguration(): TaskConfiguration }, after: TaskId[] = []): TaskId {
    const { name, options, dependencies = [], before } = task.toConfiguration();
    return { id: host.addTask(JSON.stringify({ kind: name, options, before, needs: [...dependencies, ...after].map(({ id }) => id) })) };
  }
}
