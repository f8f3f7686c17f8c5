// Angular's exception classes.
import { host } from "./host";

export class BaseException extends Error {
  /** The Tree's errors come from Go. They count as instances of the class that names their cause. */
  static [Symbol.hasInstance](value: unknown): boolean {
    const cause = value instanceof Error && "value" in value ? host.cause(value.value) : "";
    return this.prototype.isPrototypeOf(value as object) || (cause !== "" && (this === BaseException || causes.get(this) === cause));
  }
}

const causes = new Map<unknown, string>();

function exception<Args extends unknown[]>(message: (...args: Args) => string, cause?: string): new (...args: Args) => BaseException {
  const made = class extends BaseException {
    constructor(...args: Args) {
      super(message(...args));
    }
  };
  if (cause) causes.set(made, cause);
  return made;
}

const kindOf = (value: unknown): string => (value === null ? "null" : typeof value);

export class SchematicsException extends BaseException {}

/** Those that both packages export. */
export const shared = {
  FileDoesNotExistException: exception((path: string) => `${path} does not exist`, "missing"),
  FileAlreadyExistException: exception((path: string) => `${path} exists already`, "exists"),
};

export const ofCore = {
  ...shared,
  BaseException,
  UnknownException: class extends BaseException {},
  InvalidPathException: exception((path: string) => `the path ${JSON.stringify(path)} climbs out of the project`, "path"),
  PathIsDirectoryException: exception((path: string) => `${path} is a folder`, "folder"),
  PathIsFileException: exception((path: string) => `${path} is a file`, "file"),
  PathMustBeAbsoluteException: exception((path: string) => `the path ${JSON.stringify(path)} must start with a slash`),
  PathCannotBeFragmentException: exception((path: string) => `${JSON.stringify(path)} is a path, not a name`),
};

export const ofSchematics = {
  ...shared,
  SchematicsException,
  ContentHasMutatedException: exception((path: string) => `${path} changed while an update was being recorded`, "changed"),
  MergeConflictException: exception((path: string) => `merge conflict at ${path}`, "conflict"),
  InvalidUpdateRecordException: exception(() => "commitUpdate needs the recorder that beginUpdate gave"),
  InvalidRuleResultException: exception((value?: unknown) => `a rule must give a Tree, another rule or nothing, not ${kindOf(value)}`),
  InvalidSourceResultException: exception((value?: unknown) => `a source must give a Tree, not ${kindOf(value)}`),
  OptionIsNotDefinedException: exception((name: string) => `option ${name} is not defined`, "option"),
  UnknownPipeException: exception((name: string) => `@${name} is not defined`, "pipe"),
  InvalidPipeException: exception((name: string) => `@${name} is not a function`, "pipe"),
  UnimplementedException: exception(() => "this is not implemented"),
  UnsuccessfulWorkflowExecution: exception(() => "the generator failed"),
};
