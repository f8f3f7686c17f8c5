// The `workspaces` of @angular-devkit/core: angular.json as objects that can be changed.
import { host } from "./host";
import { join } from "./posix";

type Fields = Record<string, unknown>;

interface Target {
  builder: string;
  options?: Fields;
  configurations?: Fields;
  defaultConfiguration?: string;
}

interface Project {
  root: string;
  sourceRoot?: string;
  prefix?: string;
  extensions: Fields;
  targets: TargetDefinitionCollection;
}

interface Workspace {
  extensions: Fields;
  projects: ProjectDefinitionCollection;
}

interface Files {
  readFile(path: string): Promise<string>;
  writeFile(path: string, text: string): Promise<void>;
  isFile(path: string): Promise<boolean>;
  isDirectory(path: string): Promise<boolean>;
}

export enum WorkspaceFormat {
  JSON,
}

class Collection<T> extends Map<string, T> {
  constructor(initial: Record<string, T> = {}) {
    super(Object.entries(initial));
  }

  protected insert(kind: string, name: string, value: T): T {
    if (typeof name !== "string") throw new TypeError(`a ${kind} needs a name`);
    if (this.has(name)) throw new Error(`the ${kind} ${name} exists already`);
    return this.set(name, value), value;
  }
}

export class TargetDefinitionCollection extends Collection<Target> {
  add({ name, builder, options, configurations, defaultConfiguration }: Target & { name: string }): Target {
    return this.insert("target", name, { builder, options, configurations, defaultConfiguration });
  }
}

export class ProjectDefinitionCollection extends Collection<Project> {
  add({ name, root, sourceRoot, prefix, targets, ...extensions }: Fields & Pick<Project, "root" | "sourceRoot" | "prefix"> & { name: string }): Project {
    if (!/^(@\w[\w.-]*\/)?\w[\w.-]*$/.test(name)) throw new Error(`a project needs a name that npm allows for a package, not ${JSON.stringify(name)}`);
    const given = Object.entries((targets ?? {}) as Record<string, Target>).filter(([, target]) => target);
    return this.insert("project", name, { root, sourceRoot, prefix, extensions, targets: new TargetDefinitionCollection(Object.fromEntries(given)) });
  }
}

const isObject = (value: unknown): value is Fields => typeof value === "object" && value !== null && !Array.isArray(value);
const unlessEmpty = <T extends object>(value?: T): T | undefined => (value && Object.keys(value).length > 0 ? value : undefined);
const mapped = <T, U>(entries: Iterable<[string, T]>, change: (value: T, name: string) => U): Record<string, U> =>
  Object.fromEntries(Array.from(entries, ([name, value]) => [name, change(value, name)]));

/** What each workspace was read from, and the JSON of the projects and targets that were in it. */
const files = new WeakMap<Workspace, { path: string; text: string; json: Fields }>();
const originals = new WeakMap<object, Fields>();

export async function readWorkspace(path: string, from: Files): Promise<{ workspace: Workspace }> {
  if (await from.isDirectory(path)) {
    const hidden = join(path, ".angular.json");
    path = join(path, "angular.json");
    if (!(await from.isFile(path)) && (await from.isFile(hidden))) path = hidden;
  }
  const text = await from.readFile(path);
  const object = (value: unknown, what: string): Fields => {
    if (!isObject(value)) throw new Error(`${path}: ${what} must be an object`);
    return value;
  };
  const json = object(JSON.parse(host.strictJSON(path, text)), "the workspace");
  const { $schema: _, version, projects = {}, ...extensions } = json;
  if (version !== 1) throw new Error(`${path}: "version" must be 1`);

  const project = (value: unknown, name: string): Project => {
    const original = object(value, `the project ${name}`);
    const { root, sourceRoot, prefix, architect, targets = architect ?? {}, ...extensions } = original;
    if (typeof root !== "string") throw new Error(`${path}: the project ${name} needs a "root"`);
    const target = (value: unknown, key: string): Target => {
      const original = object(value, `the target ${name}:${key}`);
      return originals.set(original, original), original as unknown as Target;
    };
    const all = new TargetDefinitionCollection(mapped(Object.entries(object(targets, `the targets of ${name}`)), target));
    const read = { root, sourceRoot, prefix, extensions, targets: all } as Project;
    return originals.set(read, original), read;
  };
  const workspace = { extensions, projects: new ProjectDefinitionCollection(mapped(Object.entries(object(projects, '"projects"')), project)) };
  files.set(workspace, { path, text, json });
  return { workspace };
}

function targetJSON(target: Target): object {
  const { builder, options, configurations, defaultConfiguration } = target;
  return originals.get(target) ?? { builder, options: unlessEmpty(options), configurations: unlessEmpty(configurations), defaultConfiguration };
}

function projectJSON(project: Project): object {
  const { root, sourceRoot, prefix, extensions } = project;
  const original = originals.get(project) ?? {};
  const key = original.targets ? "targets" : "architect";
  const targets = mapped(project.targets, targetJSON);
  return { ...extensions, root, sourceRoot, prefix, [key]: original[key] ? targets : unlessEmpty(targets) };
}

/** Only what has changed is rewritten, so comments and layout stay. */
export async function writeWorkspace(workspace: Workspace, to: Files, path?: string): Promise<void> {
  const file = files.get(workspace);
  const { $schema, projects: had } = file?.json ?? { $schema: "./node_modules/@angular/cli/lib/config/schema.json" };
  const projects = mapped(workspace.projects, projectJSON);
  const wanted = JSON.stringify({ $schema, version: 1, ...workspace.extensions, projects: had ? projects : unlessEmpty(projects) }, null, 2);
  const text = file ? host.updateJSON(file.text, wanted) : wanted;
  if (!(path ??= file?.path)) throw new Error("writeWorkspace needs a path for a workspace that was not read from a file");
  if (text !== file?.text || path !== file.path) await to.writeFile(path, text);
}
