// The part of @angular-devkit/core that generators lean on.
import type { JsonObject } from "@angular-devkit/core";
import { toBuffer } from "./buffer";
import { ofCore } from "./exceptions";
import { host } from "./host";
import * as posix from "./posix";

export * as tags from "./tags";
export * as workspaces from "./workspaces";

const helper = (name: string) => (text: string) => host.inflect(name, text);

export const strings = {
  camelize: helper("camelize"),
  capitalize: helper("capitalize"),
  classify: helper("classify"),
  dasherize: helper("dasherize"),
  decamelize: helper("decamelize"),
  underscore: helper("underscore"),
};

export const template =
  (content: string) =>
  (options: object): string =>
    toBuffer(host.renderer(options).content("", toBuffer(content))).toString();

export const NormalizedSep = "/";
export const NormalizedRoot = "/";

/** Unlike Node's, it gives "" for the current folder, and refuses to climb above the root. */
export function normalize(path: string): string {
  const slashed = path.replaceAll("\\", "/");
  if (isAbsolute(slashed) && /^\.\.(\/|$)/.test(host.clean(`.${slashed}`))) {
    throw new ofCore.InvalidPathException(path);
  }
  const clean = host.clean(slashed);
  return clean === "." ? "" : clean;
}

export const { isAbsolute, extname } = posix;
export const getSystemPath = (path: string): string => path;
export const fragment = (name: string): string => name;
export const basename = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
export const dirname = (path: string): string => normalize(path.slice(0, path.lastIndexOf("/") + 1));
export const split = (path: string): string[] => (path === "" ? [] : path.replace(/\/$/, "").split("/"));
export const join = (first: string, ...rest: string[]): string => normalize([...(first ? [first] : []), ...rest].join("/"));
export const resolve = (from: string, to: string): string => (isAbsolute(to) ? to : join(from, to));
export const relative = posix.relative;
export const isJsonArray = Array.isArray;
export const isJsonObject = (value: unknown): value is JsonObject => typeof value === "object" && value !== null && !Array.isArray(value);
export const json = { isJsonArray, isJsonObject };
export const isPromise = (value: unknown): value is Promise<unknown> => typeof (value as Promise<unknown> | undefined)?.then === "function";
export const deepCopy = <T>(value: T): T => (value === undefined ? value : JSON.parse(JSON.stringify(value)));
