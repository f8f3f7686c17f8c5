// Angular's Tree, as a view of a Go one.
import type { JsonValue } from "@angular-devkit/core";
import type { Action } from "@angular-devkit/schematics";
import { type Buffer, toBuffer } from "./buffer";
import { dirname, join, normalize } from "./core";
import { ofSchematics } from "./exceptions";
import { type GoRecorder, type GoTree, host } from "./host";

export enum MergeStrategy {
  Default = 0,
  Error = 1,
  AllowOverwriteConflict = 2,
  AllowCreationConflict = 4,
  AllowDeleteConflict = 8,
  ContentOnly = 2,
  Overwrite = 14,
}

export interface FileEntry {
  readonly path: string;
  readonly content: Buffer;
}

type Content = string | Uint8Array;
type Visitor = (path: string, entry: FileEntry) => void;
export type Predicate = (path: string, entry: FileEntry) => boolean;

/** A visitor throws this to end the visit. */
export const FileVisitorCancelToken = Symbol();

const rooted = (path: string): string => normalize(`/${path}`);

export class Tree {
  constructor(readonly go: GoTree = host.empty()) {}

  static empty = (): Tree => new Tree();
  static branch = (tree: Tree): Tree => tree.branch();
  static optimize = (tree: Tree): Tree => tree;
  static merge = (tree: Tree, other: Tree, strategy?: MergeStrategy): Tree => (tree.merge(other, strategy), tree);
  static partition = (tree: Tree, first: Predicate): Tree[] => [filtered(tree, first), filtered(tree, (path, entry) => !first(path, entry))];

  get root(): DirEntry {
    return this.getDir("/");
  }

  get actions(): Action[] {
    const actions = JSON.parse(this.go.actions()) as { kind: string; path: string; from?: string }[] | null;
    return (actions ?? []).map(({ kind, path, from }) =>
      from ? { kind: "r", path: `/${from}`, to: `/${path}` } : { kind: kind[0] as "c" | "o" | "d", path: `/${path}`, content: this.read(path) ?? undefined },
    );
  }

  branch(): Tree {
    return new Tree(this.go.branch());
  }

  merge(other: Tree, strategy = MergeStrategy.Default): void {
    this.go.merge(other.go, strategy);
  }

  exists(path: string): boolean {
    return this.go.kind(path) === "file";
  }

  read(path: string): Buffer | null {
    return this.go.kind(path) ? toBuffer(this.go.read(path)) : null;
  }

  readText(path: string): string {
    return this.go.readText(path);
  }

  readJson(path: string): JsonValue {
    return JSON.parse(this.go.readJSON(path));
  }

  get(path: string): FileEntry | null {
    const content = this.read(path);
    return content && { path: rooted(path), content };
  }

  getDir(path: string): DirEntry {
    return new DirEntry(this, rooted(path));
  }

  visit(visitor: Visitor): void {
    this.root.visit(visitor);
  }

  create(path: string, content: Content): void {
    this.go.create(path, toBuffer(content));
  }

  overwrite(path: string, content: Content): void {
    this.go.overwrite(path, toBuffer(content));
  }

  delete(path: string): void {
    this.go.delete(path);
  }

  rename(from: string, to: string): void {
    this.go.renameAll({ [from]: to });
  }

  beginUpdate(path: string): UpdateRecorder {
    return new UpdateRecorder(this.go.record(path));
  }

  commitUpdate(recorder: UpdateRecorder): void {
    if (!(recorder instanceof UpdateRecorder)) throw new ofSchematics.InvalidUpdateRecordException();
    recorder.go.commit();
  }
}

/** Returns a branch without the files that `keep` rejects. */
export function filtered(tree: Tree, keep: Predicate): Tree {
  const kept = tree.branch();
  tree.visit((path, entry) => keep(path, entry) || kept.go.hide(path));
  return kept;
}

class DirEntry {
  constructor(
    private tree: Tree,
    readonly path: string,
  ) {}

  get parent(): DirEntry | null {
    return this.path === "/" ? null : this.tree.getDir(dirname(this.path));
  }

  get subdirs(): string[] {
    return [...this.tree.go.list(this.path, true)];
  }

  get subfiles(): string[] {
    return [...this.tree.go.list(this.path, false)];
  }

  dir(name: string): DirEntry {
    return this.tree.getDir(join(this.path, name));
  }

  file(name: string): FileEntry | null {
    return this.tree.get(join(this.path, name));
  }

  /** A file is read only if the visitor asks for its content. */
  visit(visitor: Visitor): void {
    const before = this.tree.go.branch();
    try {
      for (const name of before.files(this.path)) {
        let content: Buffer | undefined;
        visitor(`/${name}`, {
          path: `/${name}`,
          get content() {
            return (content ??= toBuffer(before.read(name)));
          },
        });
      }
    } catch (thrown) {
      if (thrown !== FileVisitorCancelToken) throw thrown;
    }
  }
}

class UpdateRecorder {
  constructor(readonly go: GoRecorder) {}

  insertLeft(index: number, content: Content): this {
    return this.go.insertLeft(index, content.toString()), this;
  }

  insertRight(index: number, content: Content): this {
    return this.go.insertRight(index, content.toString()), this;
  }

  remove(index: number, length: number): this {
    return this.go.remove(index, length), this;
  }
}
