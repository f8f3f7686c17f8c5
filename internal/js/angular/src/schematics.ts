// The sources, rules and operators of @angular-devkit/schematics.
import { toBuffer } from "./buffer";
import { Context, type Rule, type Source, callRule, callSource } from "./call";
import { join } from "./core";
import { host, missing } from "./host";
import { type Later, Observable, settled } from "./observable";
import { type FileEntry, MergeStrategy, type Predicate, Tree, filtered } from "./tree";

export { strings } from "./core";
export { FileVisitorCancelToken } from "./tree";
export { MergeStrategy, Tree, Tree as EmptyTree };

export class HostTree extends Tree {
  constructor(files?: unknown) {
    if (files) throw missing("Smelt does not provide a HostTree over a host; start with an empty one, or with tree.branch()");
    super();
  }

  static isHostTree = (value: unknown): boolean => value instanceof Tree;

  static [Symbol.hasInstance](value: unknown): boolean {
    return this === HostTree ? value instanceof Tree : this.prototype.isPrototypeOf(value as object);
  }
}

export class FilterHostTree extends Tree {
  constructor(tree: Tree, keep: Predicate = () => true) {
    super(filtered(tree, keep).go);
  }
}

const observeRule = (rule: Rule, tree: Later<Tree>, context: Context) => Observable.of(async () => callRule(rule, await settled(await tree), context));
const observeSource = (from: Source, context: Context) => Observable.of(() => callSource(from, context));
export { observeRule as callRule, observeSource as callSource };

export const empty = (): Source => () => new Tree();
export const source = (tree: Tree): Source => () => tree;
export const url = (location: string): Source => () => new Tree(host.load(location));
export const apply = (from: Source, rules: Rule[]): Source => async (context) => callRule(chain(rules), await callSource(from, context), context);
export const asSource = (rule: Rule): Source => apply(empty(), [rule]);

export const noop = (): Rule => () => {};
export const filter = (keep: Predicate): Rule => (tree) => filtered(tree, keep);
export const merge = (other: Tree, strategy?: MergeStrategy): Rule => (tree) => tree.merge(other, strategy);

export function chain(rules: Iterable<Rule> | AsyncIterable<Rule>): Rule {
  return async (tree, context) => {
    for await (const rule of rules) tree = await callRule(rule, tree, context);
    return tree;
  };
}

export function mergeWith(from: Source, strategy?: MergeStrategy): Rule {
  return async (tree, context) => tree.merge(await callSource(from, context), strategy);
}

export function branchAndMerge(rule: Rule): Rule {
  // As in Angular, a Tree's own branch always wins.
  return async (tree, context) => tree.merge(await callRule(rule, tree.branch(), context), MergeStrategy.Overwrite);
}

export function partitionApplyMerge(first: Predicate, forFirst: Rule, forRest: Rule = noop()): Rule {
  return async (tree, context) => {
    const [yes, no] = Tree.partition(tree, first) as [Tree, Tree];
    tree.merge(await callRule(forFirst, yes, context));
    tree.merge(await callRule(forRest, no, context));
  };
}

export function applyToSubtree(folder: string, rules: Rule[]): Rule {
  return async (tree, context) => {
    const sub = tree.go.subtree(folder);
    const inner = context instanceof Context ? new Context(context.schematic.description.name, join(context.folder, folder)) : context;
    sub.keep((await callRule(chain(rules), new Tree(sub.tree), inner)).go);
  };
}

export function move(from: string, to?: string): Rule {
  if (to === undefined) return move("/", from);
  return (tree) => {
    if (tree.go.kind(from)) tree.rename(from, to);
  };
}

type Execution = { scope?: string };

export function externalSchematic(collection: string, name: string, options: object = {}, execution?: Execution): Rule {
  return (tree) => void host.schematic(tree.go, collection, name, JSON.stringify(options), execution?.scope ?? "");
}

export const schematic = (name: string, options?: object, execution?: Execution): Rule => externalSchematic("", name, options, execution);

type Operator = (entry: FileEntry) => FileEntry | null;

export const when = (applies: Predicate, operator: Operator): Operator => (entry) => (applies(entry.path, entry) ? operator(entry) : entry);
export const composeFileOperators = (operators: Operator[]): Operator => (first) =>
  operators.reduce<FileEntry | null>((entry, operator) => entry && operator(entry), first);

export function forEach(operator: Operator): (tree: Tree) => void {
  return (tree) => {
    const moves: Record<string, string> = {};
    tree.visit((path, before) => {
      const after = operator(before);
      if (after === before) return;
      if (after === undefined) throw new TypeError(`an operator must return an entry or null, and gave nothing for ${path}`);
      if (after === null) return tree.delete(path);
      if (after.content !== before.content) tree.overwrite(path, after.content);
      if (after.path !== path) moves[path] = after.path;
    });
    tree.go.renameAll(moves);
  };
}

export function applyContentTemplate(options: object): Operator {
  const renderer = host.renderer(options);
  return ({ path, content }) => ({ path, content: toBuffer(renderer.content(path.replace(/^\//, ""), content)) });
}

function pathOperator(options: object, suffixed: boolean): Operator {
  const renderer = host.renderer(options);
  return ({ path, content }) => ({ path: join("/", renderer.path(path, suffixed)), content });
}

export const applyPathTemplate = (options: object): Operator => pathOperator(options, false);

/** Angular documents these as operators and as rules, so they serve as either. */
function ruleOrOperator(operator: Operator): (subject: Tree | FileEntry, context?: Context) => FileEntry | null | void {
  return (subject) => (subject instanceof Tree ? forEach(operator)(subject) : operator(subject));
}

export const contentTemplate = (options: object) => ruleOrOperator(applyContentTemplate(options));
export const pathTemplate = (options: object) => ruleOrOperator(applyPathTemplate(options));
export const template = (options: object): Rule => forEach(composeFileOperators([applyContentTemplate(options), applyPathTemplate(options)]));

export const TEMPLATE_FILENAME_RE = /\.template$/;

const suffixed: Predicate = (path) => /[^/]\.template$/.test(path);

export const applyTemplates = (options: object): Rule =>
  forEach(when(suffixed, composeFileOperators([applyContentTemplate(options), pathOperator(options, true)])));
export const renameTemplateFiles = (): Rule => forEach(when(suffixed, ({ path, content }) => ({ path: path.replace(TEMPLATE_FILENAME_RE, ""), content })));
