import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { folders } from "./project";
import type { Schema } from "./sections";

// A bundled copy of this module no longer knows where the project is.
const projectDir = import.meta.url.endsWith("/test/smelt.ts") ? resolve(fileURLToPath(import.meta.url), "../..") : process.cwd();
const themeDir = resolve(projectDir, folders.theme);

export const hasFile = (file: string): boolean => existsSync(join(themeDir, file));

export const filesIn = (folder: string): string[] => (hasFile(folder) ? readdirSync(join(themeDir, folder)).sort().map((name) => `${folder}/${name}`) : []);

export function needFile(file: string): void {
  if (!hasFile(file)) throw new Error(`There is no ${file} in ${themeDir}. Check the name, and run \`smelt build\`.`);
}

export function readBytes(file: string): Buffer {
  needFile(file);
  return readFileSync(join(themeDir, file));
}

export const readText = (file: string): string => readBytes(file).toString("utf8").replace(/^\uFEFF/, "");

/** Parses JSON with the comments and trailing commas that Shopify allows. */
function parseJSON<T>(json: string, file: string): T {
  const bare = json.replace(/("(?:[^"\\]|\\.)*")|\/\*[^]*?\*\/|\/\/.*/g, "$1").replace(/("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])/g, "$1");
  try {
    return JSON.parse(bare.trim() || "{}");
  } catch (cause) {
    throw new Error(`${file} has invalid JSON. Run \`smelt check\` to find the place.`, { cause });
  }
}

export const readJSON = <T>(file: string): T => parseJSON(readText(file), file);

/** A Liquid file, taken apart. */
export interface Parts {
  markup: string;
  schema: Schema;
  stylesheet?: string;
  javascript?: string;
}

/** Returns the end tag that closes a tag whose body starts `rest`. Only comments nest. */
function endTagIn(rest: string, tag: string): RegExpExecArray | undefined {
  let depth = 1;
  for (const found of rest.matchAll(new RegExp(`\\{%-?\\s*(end)?${tag}\\s*(-?)%\\}`, "g"))) {
    depth += found[1] ? -1 : Number(tag === "comment");
    if (depth === 0) return found;
  }
  return undefined;
}

const rawTag = /\{%(-?)\s*(raw|comment|doc|schema|stylesheet|javascript)(?:\s+['"]\w+['"])?\s*-?%\}/g;

export function readParts(file: string): Parts {
  const source = readText(file), bodies: Record<string, string> = {};
  let markup = "", done = 0;
  for (const { 0: start, 1: left, 2: tag, index } of source.matchAll(rawTag)) {
    const rest = source.slice(index + start.length), end = index < done ? undefined : endTagIn(rest, tag);
    if (!end) continue;
    bodies[tag] = rest.slice(0, end.index);
    const whole = start + bodies[tag] + end[0];
    // The line breaks stay, so that an error names the right line.
    markup += source.slice(done, index) + (tag === "raw" ? whole : `{%${left} comment %}${whole.replace(/[^\n]/g, "")}{% endcomment ${end[2]}%}`);
    done = index + whole.length;
  }
  markup += source.slice(done);
  return { markup, schema: parseJSON(bodies.schema ?? "", file), stylesheet: bodies.stylesheet, javascript: bodies.javascript };
}

/** Returns the built file whose banner names an alias's source. A path in the theme stands for itself. */
export function findComponent(alias: string): string {
  if (/^(sections|blocks|snippets)\/[^/]+\.liquid$/.test(alias)) return alias;
  if (!alias.startsWith("@/")) throw new Error(`"${alias}" is neither an alias, such as "@/sections/hero", nor a file, such as "sections/hero.liquid".`);
  const dir = posix.join(folders.src, alias.slice(2));
  const found = ["sections", "blocks", "snippets"].flatMap(filesIn).filter((file) => {
    // Under a kept name the banner names the built file too. A formatter may have wrapped it.
    const banner = file.endsWith(".liquid") && /Built by Smelt from (.+?\.liquid)(?: as (.+?))?\. Edit that/.exec(readText(file).replace(/\s+/g, " "));
    return banner && posix.dirname(banner[1]) === dir && (banner[2] ?? file) === file;
  });
  if (found.length === 0) throw new Error(`No file in ${themeDir} was built from ${dir}. Check the alias "${alias}", and run \`smelt build\`.`);
  // A hand-made copy of a built file has its banner too.
  return found.sort((a, b) => Number(b.includes("built--")) - Number(a.includes("built--")) || a.length - b.length)[0];
}
