// Angular's devkit, as far as Smelt provides it to generators and rules.

declare module "@angular-devkit/core" {
  export type Path = string;
  export type PathFragment = string;
  export type JsonValue = boolean | string | number | JsonArray | JsonObject | null;
  export interface JsonArray extends Array<JsonValue> {}
  export interface JsonObject {
    [key: string]: JsonValue;
  }

  export const strings: Record<"camelize" | "capitalize" | "classify" | "dasherize" | "decamelize" | "underscore", (text: string) => string>;

  type Tag = (parts: TemplateStringsArray, ...values: unknown[]) => string;
  export const tags: Record<"oneLine" | "stripIndent" | "stripIndents" | "trimNewlines", Tag> & { indentBy(spaces: number): Tag };

  /** Returns a function that renders the template with the given options. */
  export function template(content: string): (options: object) => string;

  export const NormalizedSep: Path;
  export const NormalizedRoot: Path;
  export function normalize(path: string): Path;
  export function isAbsolute(path: Path): boolean;
  export function basename(path: Path): PathFragment;
  export function dirname(path: Path): Path;
  export function extname(path: Path): string;
  export function fragment(name: string): PathFragment;
  export function getSystemPath(path: Path): string;
  export function join(first: Path, ...rest: string[]): Path;
  export function relative(from: Path, to: Path): Path;
  export function resolve(from: Path, to: Path): Path;
  export function split(path: Path): PathFragment[];

  export function isJsonArray(value: unknown): value is JsonArray;
  export function isJsonObject(value: unknown): value is JsonObject;
  export const json: { isJsonArray: typeof isJsonArray; isJsonObject: typeof isJsonObject };
  export function isPromise(value: unknown): value is Promise<unknown>;
  export function deepCopy<T>(value: T): T;

  export class BaseException extends Error {}
  export class UnknownException extends BaseException {}
  type PathException = new (path: string) => BaseException;
  export const FileDoesNotExistException: PathException;
  export const FileAlreadyExistException: PathException;
  export const InvalidPathException: PathException;
  export const PathIsDirectoryException: PathException;
  export const PathIsFileException: PathException;
  export const PathMustBeAbsoluteException: PathException;
  export const PathCannotBeFragmentException: PathException;

  /** Reads and changes angular.json. */
  export namespace workspaces {
    interface TargetDefinition {
      builder: string;
      options?: Record<string, unknown>;
      configurations?: Record<string, unknown>;
      defaultConfiguration?: string;
    }
    interface ProjectDefinition {
      root: string;
      sourceRoot?: string;
      prefix?: string;
      extensions: Record<string, unknown>;
      targets: TargetDefinitionCollection;
    }
    interface WorkspaceDefinition {
      extensions: Record<string, unknown>;
      projects: ProjectDefinitionCollection;
    }
    interface WorkspaceHost {
      readFile(path: string): Promise<string>;
      writeFile(path: string, text: string): Promise<void>;
      isFile(path: string): Promise<boolean>;
      isDirectory(path: string): Promise<boolean>;
    }
    class TargetDefinitionCollection extends Map<string, TargetDefinition> {
      constructor(initial?: Record<string, TargetDefinition>);
      add(target: TargetDefinition & { name: string }): TargetDefinition;
    }
    class ProjectDefinitionCollection extends Map<string, ProjectDefinition> {
      constructor(initial?: Record<string, ProjectDefinition>);
      add(project: { name: string; root: string; sourceRoot?: string; prefix?: string; [key: string]: unknown }): ProjectDefinition;
    }
    const WorkspaceFormat: { JSON: 0 };
    function readWorkspace(path: string, host: WorkspaceHost): Promise<{ workspace: WorkspaceDefinition }>;
    function writeWorkspace(workspace: WorkspaceDefinition, host: WorkspaceHost, path?: string): Promise<void>;
  }
}

declare module "@angular-devkit/schematics" {
  import { BaseException, type JsonValue } from "@angular-devkit/core";
  export { FileAlreadyExistException, FileDoesNotExistException, strings } from "@angular-devkit/core";

  /** A file's content: the part of Node's Buffer that Smelt has. */
  export interface FileContent extends Uint8Array {
    toString(encoding?: string, start?: number, end?: number): string;
    equals(other: Uint8Array): boolean;
    indexOf(part: string | number | Uint8Array, from?: number): number;
    includes(part: string | number | Uint8Array, from?: number): boolean;
  }

  export interface FileEntry {
    /** It starts with a slash. */
    readonly path: string;
    readonly content: FileContent;
  }
  export type FileVisitor = (path: string, entry: FileEntry) => void;
  export type FilePredicate<T = boolean> = (path: string, entry: FileEntry) => T;
  /** Returning null deletes the file. */
  export type FileOperator = (entry: FileEntry) => FileEntry | null;
  /** A visitor throws this to end the visit. */
  export const FileVisitorCancelToken: symbol;

  export interface DirEntry {
    readonly path: string;
    readonly parent: DirEntry | null;
    readonly subdirs: string[];
    readonly subfiles: string[];
    dir(name: string): DirEntry;
    file(name: string): FileEntry | null;
    visit(visitor: FileVisitor): void;
  }

  /** Indexes refer to the text as it was at `beginUpdate`. */
  export interface UpdateRecorder {
    insertLeft(index: number, content: string | Uint8Array): UpdateRecorder;
    insertRight(index: number, content: string | Uint8Array): UpdateRecorder;
    remove(index: number, length: number): UpdateRecorder;
  }

  export type Action = { kind: "c" | "o" | "d"; path: string; content?: FileContent } | { kind: "r"; path: string; to: string };

  export const MergeStrategy: { Default: 0; Error: 1; AllowOverwriteConflict: 2; AllowCreationConflict: 4; AllowDeleteConflict: 8; ContentOnly: 2; Overwrite: 14 };
  export type MergeStrategy = number;

  /** The project's files, with changes staged over them. */
  export interface Tree {
    readonly root: DirEntry;
    readonly actions: Action[];
    exists(path: string): boolean;
    read(path: string): FileContent | null;
    readText(path: string): string;
    /** Allows comments and trailing commas. */
    readJson(path: string): JsonValue;
    get(path: string): FileEntry | null;
    getDir(path: string): DirEntry;
    visit(visitor: FileVisitor): void;
    create(path: string, content: string | Uint8Array): void;
    overwrite(path: string, content: string | Uint8Array): void;
    delete(path: string): void;
    rename(from: string, to: string): void;
    beginUpdate(path: string): UpdateRecorder;
    commitUpdate(recorder: UpdateRecorder): void;
    branch(): Tree;
    merge(other: Tree, strategy?: MergeStrategy): void;
  }
  export const Tree: {
    empty(): Tree;
    branch(tree: Tree): Tree;
    merge(tree: Tree, other: Tree, strategy?: MergeStrategy): Tree;
    partition(tree: Tree, first: FilePredicate): Tree[];
    optimize(tree: Tree): Tree;
  };
  export const EmptyTree: new () => Tree;
  export const HostTree: { new (): Tree; isHostTree(value: unknown): boolean };
  export const FilterHostTree: new (tree: Tree, keep?: FilePredicate) => Tree;

  export interface Diagnostic {
    /** After an error, the default, nothing is written. */
    severity?: "error" | "warning";
    /** Names the kind of mistake. The default is "rule". */
    code?: string;
    message: string;
    /** A path in the Tree. The default is the rule's own file. */
    file?: string;
    /** Lines and columns count from 1. */
    line?: number;
    column?: number;
    /** What to do about it. */
    hint?: string;
  }

  export interface TaskId {
    id: string;
  }
  export interface TaskConfiguration {
    name: string;
    options?: object;
    dependencies?: TaskId[];
    /** Runs the task before the commit. */
    before?: boolean;
  }

  export interface SchematicContext {
    readonly logger: Record<"debug" | "info" | "warn" | "error" | "fatal", (message: unknown) => void>;
    /** Reports a mistake, and lets the rule go on. Angular does not have this. */
    report(diagnostic: Diagnostic): void;
    /** For generators only. */
    addTask(task: { toConfiguration(): TaskConfiguration }, after?: TaskId[]): TaskId;
  }

  interface Subscribable<T> {
    subscribe(observer: { next(value: T): void; error(reason: unknown): void; complete(): void }): unknown;
  }
  type Later<T> = T | Subscribable<T> | Promise<T | Subscribable<T>>;
  export type Rule = (tree: Tree, context: SchematicContext) => Later<Tree | Rule | void>;
  export type Source = (context: SchematicContext) => Later<Tree>;
  export type RuleFactory<Options extends object> = (options: Options) => Rule;

  export function callRule(rule: Rule, tree: Later<Tree>, context: SchematicContext): Subscribable<Tree> & { toPromise(): Promise<Tree> };
  export function callSource(source: Source, context: SchematicContext): Subscribable<Tree> & { toPromise(): Promise<Tree> };

  export function empty(): Source;
  export function source(tree: Tree): Source;
  /** The files of a folder, relative to the factory's file. */
  export function url(location: string): Source;
  export function apply(source: Source, rules: Rule[]): Source;
  export function asSource(rule: Rule): Source;

  export function noop(): Rule;
  export function chain(rules: Iterable<Rule> | AsyncIterable<Rule>): Rule;
  export function filter(keep: FilePredicate): Rule;
  export function forEach(operator: FileOperator): Rule;
  export function move(to: string): Rule;
  export function move(from: string, to: string): Rule;
  export function merge(other: Tree, strategy?: MergeStrategy): Rule;
  export function mergeWith(source: Source, strategy?: MergeStrategy): Rule;
  export function branchAndMerge(rule: Rule): Rule;
  export function partitionApplyMerge(first: FilePredicate, forFirst: Rule, forRest?: Rule): Rule;
  /** Applies the rules to a folder, as if it were the root. */
  export function applyToSubtree(folder: string, rules: Rule[]): Rule;
  /** For generators only. */
  export function schematic(name: string, options?: object, execution?: { scope?: string }): Rule;
  /** For generators only. */
  export function externalSchematic(collection: string, name: string, options?: object, execution?: { scope?: string }): Rule;

  export function when(applies: FilePredicate, operator: FileOperator): FileOperator;
  export function composeFileOperators(operators: FileOperator[]): FileOperator;

  export const TEMPLATE_FILENAME_RE: RegExp;
  export function template(options: object): Rule;
  export function applyTemplates(options: object): Rule;
  export function contentTemplate(options: object): Rule;
  export function pathTemplate(options: object): Rule;
  export function renameTemplateFiles(): Rule;
  export function applyContentTemplate(options: object): FileOperator;
  export function applyPathTemplate(options: object): FileOperator;

  export class SchematicsException extends BaseException {}
  export const ContentHasMutatedException: new (path: string) => BaseException;
  export const MergeConflictException: new (path: string) => BaseException;
  export const InvalidUpdateRecordException: new () => BaseException;
  export const InvalidRuleResultException: new (value?: unknown) => BaseException;
  export const InvalidSourceResultException: new (value?: unknown) => BaseException;
  export const OptionIsNotDefinedException: new (name: string) => BaseException;
  export const UnknownPipeException: new (name: string) => BaseException;
  export const InvalidPipeException: new (name: string) => BaseException;
  export const UnimplementedException: new () => BaseException;
  export const UnsuccessfulWorkflowExecution: new () => BaseException;
}

declare module "@angular-devkit/schematics/tasks" {
  import type { TaskConfiguration } from "@angular-devkit/schematics";

  interface Task {
    toConfiguration(): TaskConfiguration;
  }
  export const NodePackageInstallTask: new (options?: string | { workingDirectory?: string; packageManager?: string; packageName?: string; allowScripts?: boolean }) => Task;
  export const RepositoryInitializerTask: new (workingDirectory?: string, commit?: { message?: string; name?: string; email?: string }) => Task;
  export const RunSchematicTask: { new (name: string, options: object): Task; new (collection: string, name: string, options: object): Task };
}
