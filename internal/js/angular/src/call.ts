// Calling rules and sources, in all the forms that Angular allows.
import { ofSchematics } from "./exceptions";
import { host } from "./host";
import { type Later, settled } from "./observable";
import { Tree } from "./tree";

export type Rule = (tree: Tree, context: Context) => Later<Tree | Rule | void>;
export type Source = (context: Context) => Later<Tree>;

export async function callRule(rule: Rule, tree: Tree, context: Context): Promise<Tree> {
  let result: Tree | Rule | void = rule;
  while (typeof result === "function") result = await settled(await result(tree, context));
  if (result === undefined || result instanceof Tree) return result ?? tree;
  throw new ofSchematics.InvalidRuleResultException(result);
}

export async function callSource(source: Source, context: Context): Promise<Tree> {
  const result = await settled(await source(context));
  if (result instanceof Tree) return result;
  throw new ofSchematics.InvalidSourceResultException(result);
}

// The numbers are those of Go's log/slog.
const levels = { debug: -4, info: 0, warn: 4, error: 8, fatal: 8 };

type Level = keyof typeof levels;

const at = (level: Level) => (message: unknown) => host.log(levels[level] ?? 0, String(message));

const logger = {
  debug: at("debug"),
  info: at("info"),
  warn: at("warn"),
  error: at("error"),
  fatal: at("fatal"),
  log: (level: Level, message: unknown): void => at(level)(message),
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
  readonly schematic: { description: { name: string } };

  /** `folder` is where the rule's Tree has its root. */
  constructor(
    name: string,
    readonly folder = "/",
  ) {
    this.schematic = { description: { name } };
  }

  /** Smelt's addition. */
  readonly report = (diagnostic: object): void => host.report(this.folder, JSON.stringify(diagnostic) ?? "null");

  addTask(task: { toConfiguration(): TaskConfiguration }, after: TaskId[] = []): TaskId {
    const { name, options, dependencies = [], before } = task.toConfiguration();
    return { id: host.addTask(JSON.stringify({ kind: name, options, before, needs: [...dependencies, ...after].map(({ id }) => id) })) };
  }
}
