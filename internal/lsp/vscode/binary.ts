// Finds the smelt binary to run. It needs nothing of VS Code, so it is tested without it.
import { accessSync, constants, existsSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, isAbsolute, join, resolve } from "node:path";

/** Where to look for the binary. */
export interface Search {
  trusted: boolean;
  /** The workspace's folders. */
  folders: string[];
  /** Folders inside those that may have packages of their own. */
  themes: string[];
  /** The setting `smelt.path`. */
  configured: string;
  /** The variable PATH. */
  path: string;
}

const executable = process.platform === "win32" ? "smelt.exe" : "smelt";

function canRun(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function upFrom(dir: string): string[] {
  return dirname(dir) === dir ? [dir] : [dir, ...upFrom(dirname(dir))];
}

const real = (name: string) => (existsSync(name) ? realpathSync.native(name) : name);

/** Lists where a package manager may have put the binary. Running it directly needs no Node. */
function installed(start: string): string[] {
  const binary = join("node_modules", `smelt-${process.platform}-${process.arch}`, executable);
  return upFrom(start).flatMap((dir) => {
    // pnpm keeps a package's dependencies beside its real folder, and npm may nest them.
    const launcher = real(join(dir, "node_modules", "smelt"));
    return [join(launcher, binary), join(launcher, "../..", binary)];
  });
}

/**
 * Returns the configured binary, or else the project's, or else the one on the PATH. An untrusted
 * workspace supplies none of them. The error says what to do.
 */
export function findBinary({ trusted, folders, themes, configured, path }: Search): string {
  const inWorkspace = (file: string) => [...upFrom(file), ...upFrom(real(file))].some((dir) => folders.map(real).includes(real(dir)));
  const allowed = (file: string) => canRun(file) && (trusted || !inWorkspace(file));
  const roots = trusted ? folders : [];
  const orTrust = trusted ? "" : " A binary of this workspace runs only once you trust it.";

  if (configured !== "") {
    const name = configured.replace(/^~(?=[/\\])/, homedir);
    const found = (isAbsolute(name) ? [name] : roots.map((root) => resolve(root, name))).find(allowed);
    if (!found) throw new Error(`The setting smelt.path is "${configured}", which Smelt cannot run. Correct it or remove it.${orTrust}`);
    return found;
  }
  // A relative entry of the PATH would mean whatever folder the editor was started in.
  const onPath = path.split(delimiter).filter((dir) => isAbsolute(dir));
  const found = [...(trusted ? [...themes, ...folders].flatMap(installed) : []), ...onPath.map((dir) => join(dir, executable))].find(allowed);
  if (!found) throw new Error(`Smelt is ${trusted ? "neither in node_modules nor" : "not"} on the PATH. Install it or set smelt.path, then run "Smelt: Restart Server".${orTrust}`);
  return found;
}
