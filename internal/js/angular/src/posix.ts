// Node's path module, with forward slashes on every system and the project as its root.
import { host } from "./host";

export const sep = "/";
export const isAbsolute = (path: string): boolean => path.startsWith("/");
export const normalize = (path: string): string => host.clean(path).replace(/[^/]$/, path.endsWith("/") ? "$&/" : "$&");
export const join = (...parts: string[]): string => normalize(parts.filter(Boolean).join("/"));
export const resolve = (...parts: string[]): string => parts.reduce((at, part) => host.clean(isAbsolute(part) ? part : `${at}/${part}`), "/");

const trimmed = (path: string): string => path.replace(/([^/])\/+$/, "$1");

export function dirname(path: string): string {
  const slash = trimmed(path).lastIndexOf("/");
  return slash < 0 ? "." : path.slice(0, Math.max(slash, 1));
}

export function basename(path: string, suffix = ""): string {
  const name = trimmed(path).split("/").pop() ?? "";
  return name !== suffix && name.endsWith(suffix) ? name.slice(0, name.length - suffix.length) : name;
}

export const extname = (path: string): string => /.(\.[^.]*)$/.exec(basename(path))?.[1] ?? "";

export function relative(from: string, to: string): string {
  const [up = [], down = []] = [from, to].map((path) => resolve(path).split("/").filter(Boolean));
  let shared = 0;
  while (shared < up.length && up[shared] === down[shared]) shared++;
  return [...up.slice(shared).fill(".."), ...down.slice(shared)].join("/");
}

export function parse(path: string): Record<"root" | "dir" | "base" | "name" | "ext", string> {
  const ext = extname(path);
  const dir = trimmed(path).includes("/") ? dirname(path) : "";
  return { root: isAbsolute(path) ? "/" : "", dir, base: basename(path), name: basename(path, ext), ext };
}
