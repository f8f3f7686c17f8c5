import { Drop, toValue } from "liquidjs";

/** Liquid values by name. */
export type Values = Record<string, unknown>;

class Printed extends Drop {
  readonly #text: string;
  constructor(text: string) {
    super();
    this.#text = text;
  }
  override valueOf(): string {
    return this.#text;
  }
  toJSON(): string {
    return this.#text;
  }
}

/** Returns an object that prints and compares as a text, as Shopify's colors do. */
export const printed = <T extends object>(as: string, fields: T): T => Object.assign(new Printed(as), fields);

export const text = (value: unknown): string => String(toValue(value) ?? "");

export const fieldsOf = (value: unknown): Values => (typeof value === "object" && value !== null ? (value as Values) : {});

export const listOf = (value: unknown): Values[] => (Array.isArray(value) ? value : []);

/** Follows a path such as "cart.title". */
export const dig = (value: unknown, path: string): unknown => path.split(".").reduce((at, step) => fieldsOf(at)[step], value);

/** Returns the named arguments of a filter, which LiquidJS passes as pairs. */
export const named = (args: unknown[]): Values => Object.fromEntries(args.filter((arg): arg is [string, unknown] => Array.isArray(arg)));

export const handleize = (value: unknown): string =>
  text(value).toLowerCase().replace(/['"]/g, "").replace(/[^\p{L}\p{N}_]+/gu, "-").replace(/^-|-$/g, "");

const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

export const escapeHTML = (value: unknown): string => text(value).replace(/[&<>"']/g, (sign) => entities[sign]);

/** Writes an element, without the attributes that are nil or false. With no content it has no end tag. */
export function element(tag: string, attributes: Values, content?: string): string {
  const written = Object.entries(attributes).filter(([, value]) => toValue(value) != null && value !== false);
  const start = `<${tag}${written.map(([name, value]) => ` ${name}="${escapeHTML(value)}"`).join("")}>`;
  return content === undefined ? start : `${start}${content}</${tag}>`;
}

/** Returns the error for a name that is not among those known. */
export const notFound = (what: string, name: string, known: string[]): Error =>
  new Error(`There is no ${what} "${name}". ${known.length ? `Choose from: ${known.join(", ")}.` : "There are none."}`);
