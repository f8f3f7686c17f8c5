import { filesIn, readJSON } from "./theme";
import { dig, escapeHTML, fieldsOf, notFound, text } from "./values";
import type { Values } from "./values";

/** The theme's texts in one language, with the default language behind them. */
export class Locale {
  readonly code: string;
  readonly #texts: Values[];
  readonly #schemaTexts: Values[];

  constructor(code?: string) {
    const files = filesIn("locales").filter((file) => file.endsWith(".json"));
    const codeOf = (file: string): string => file.slice("locales/".length).split(".")[0];
    const defaults = files.filter((file) => file.includes(".default."));
    this.code = code ?? defaults.map(codeOf)[0] ?? "en";
    const own = files.filter((file) => codeOf(file) === this.code);
    if (code && own.length === 0) throw notFound("locale", code, [...new Set(files.map(codeOf))]);
    const read = (schema: boolean): Values[] => [...new Set([...own, ...defaults])].filter((file) => file.endsWith(".schema.json") === schema).map(readJSON<Values>);
    this.#texts = read(false);
    this.#schemaTexts = read(true);
  }

  find(key: string): unknown {
    return this.#texts.map((texts) => dig(texts, key)).find((found) => found !== undefined);
  }

  /** The `t` filter. Only a key that ends in _html may hold markup. */
  translate(key: string, variables: Values): string {
    let found = this.find(key);
    if (typeof found === "object" && variables.count != null) {
      const forms = fieldsOf(found), count = Number(text(variables.count));
      found = (count === 0 ? forms.zero : undefined) ?? forms[new Intl.PluralRules(this.code).select(count)] ?? forms.other;
    }
    if (typeof found !== "string") return `Translation missing: ${this.code}.${key}`;
    return (key.endsWith("_html") ? found : escapeHTML(found)).replace(/\{\{\s*([\w-]+)\s*\}\}/g, (_, name: string) => text(variables[name]));
  }

  /** Translates a schema's value if it is a "t:" key. */
  fromSchema(value: unknown): unknown {
    if (typeof value !== "string" || !value.startsWith("t:")) return value;
    return this.#schemaTexts.map((texts) => dig(texts, value.slice(2))).find((found) => found !== undefined) ?? value;
  }
}
