// What Go provides. The other side is the methods of host and goTree.

/** A Go Tree. Paths are cleaned on the way in, and come back without a leading slash. */
export interface GoTree {
  branch(): GoTree;
  subtree(folder: string): { tree: GoTree; keep(result: GoTree): void };
  merge(other: GoTree, strategy: number): void;
  /** "file", "dir", or "" for nothing. */
  kind(path: string): string;
  read(path: string): ArrayBuffer;
  readText(path: string): string;
  /** The file as strict JSON. */
  readJSON(path: string): string;
  list(path: string, dirs: boolean): string[];
  files(path: string): string[];
  create(path: string, content: Uint8Array): void;
  overwrite(path: string, content: Uint8Array): void;
  delete(path: string): void;
  renameAll(moves: Record<string, string>): void;
  hide(path: string): void;
  record(path: string): GoRecorder;
  /** The actions as JSON. */
  actions(): string;
}

/** Indexes count UTF-16 units after any byte order mark. */
export interface GoRecorder {
  insertLeft(index: number, text: string): void;
  insertRight(index: number, text: string): void;
  remove(index: number, length: number): void;
  commit(): void;
}

export interface GoRenderer {
  content(path: string, content: Uint8Array): ArrayBuffer;
  path(path: string, suffixed: boolean): string;
}

export interface Call {
  name: string;
  /** As JSON. */
  options: string;
  declared: string[];
}

/** A CommonJS module, wrapped in a function. */
export type Evaluate = (module: { exports: object }, require: (specifier: string) => object) => void;

interface Host {
  empty(): GoTree;
  load(url: string): GoTree;
  renderer(options: object): GoRenderer;
  schematic(tree: GoTree, collection: string, name: string, options: string, scope: string): void;
  report(folder: string, diagnostic: string): void;
  /** The kind of a Go error, or "" for any other value. */
  cause(value: unknown): string;
  /** Drops comments and trailing commas. */
  strictJSON(path: string, text: string): string;
  /** Edits the text until it says what `wanted` does. */
  updateJSON(text: string, wanted: string): string;
  addTask(task: string): string;
  /** See typescript.go. */
  compiler(specifier: string): Evaluate;
  log(level: number, message: string): void;
  encode(text: string, encoding: string): ArrayBuffer;
  decode(bytes: Uint8Array, encoding: string): string;
  /** Applies one of the string helpers. */
  inflect(helper: string, text: string): string;
  /** Removes ".", ".." and doubled slashes. */
  clean(path: string): string;
}

declare const __host: Host;
export const host = __host;

/** An error for what Smelt lacks. failure.go knows it by `missingImport`. */
export const missing = (message: string): Error => Object.assign(new Error(message), { missingImport: true });
