// The tasks of @angular-devkit/schematics/tasks.
import type { TaskConfiguration } from "./call";

class Task {
  constructor(
    private name: string,
    private options: object,
  ) {}

  toConfiguration(): TaskConfiguration {
    return { name: this.name, options: this.options };
  }
}

export class NodePackageInstallTask extends Task {
  constructor(options: string | object = {}) {
    super("node-package", typeof options === "string" ? { workingDirectory: options } : options);
  }
}

export class RepositoryInitializerTask extends Task {
  constructor(workingDirectory?: string, commit?: { message?: string; name?: string; email?: string }) {
    super("repo-init", { workingDirectory, commit: Boolean(commit), message: commit?.message, authorName: commit?.name, authorEmail: commit?.email });
  }
}

export class RunSchematicTask extends Task {
  /** Takes a name and options, with or without a collection before them. */
  constructor(first: string, second: string | object, options?: object) {
    super("run-schematic", typeof second === "string" ? { collection: first, name: second, options } : { name: first, options: second });
  }
}
