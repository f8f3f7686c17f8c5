import { Context, Liquid } from "liquidjs";
import type { Template } from "liquidjs";
import { catalogOf } from "./catalog";
import type { Catalog } from "./catalog";
import { setFilters } from "./filters";
import type { Filters } from "./filters";
import { globalsOf } from "./globals";
import { Locale } from "./locale";
import { fillThemeSettings } from "./settings";
import { defaultStore } from "./store";
import type { Store } from "./store";
import { setTags } from "./tags";
import { readParts } from "./theme";
import type { Parts } from "./theme";
import { fieldsOf } from "./values";
import type { Values } from "./values";

/** Liquid values, or a function that picks them from the store: `({ all_products }) => ({ product: all_products.mug })`. */
export type Picked = Values | ((catalog: Catalog) => Values);

/** What every kind of rendering takes. */
export interface Options {
  /** Parts of the store, each in place of the default's. */
  store?: Partial<Store>;
  /** Theme settings, in place of the saved ones. */
  themeSettings?: Values;
  /** The language, such as "fr". The default is the theme's. */
  locale?: string;
  /** Global objects, such as `customer` or `product`, in place of the helper's. */
  globals?: Picked;
  /** More filters, or others in place of the helper's. */
  filters?: Filters;
}

/** One rendering: its data, and the files that it has used. */
export class Session {
  readonly locale: Locale;
  readonly catalog: Catalog;
  readonly globals: Values;
  /** The files that were rendered, in order. */
  readonly rendered = new Set<Parts>();
  colorSchemes: Values[] = [];
  /** What a `layout` tag chose. */
  layout: string | false = "theme";
  readonly #liquid: Liquid;
  readonly #parts = new Map<string, Parts>();
  readonly #templates = new Map<string, Template[]>();

  constructor(options: Options, template?: string) {
    const store = { ...defaultStore, ...options.store };
    this.locale = new Locale(options.locale);
    this.catalog = catalogOf(store);
    const defaults = globalsOf(store, this.catalog, this.locale.code, template), given = this.pick(options.globals);
    const closest = Object.entries(given).filter(([name]) => ["product", "collection", "blog", "article", "page"].includes(name));
    this.globals = { ...defaults, closest: { ...fieldsOf(defaults.closest), ...Object.fromEntries(closest) }, ...given, settings: {} };
    const read = (file: string): string => this.#use(file);
    this.#liquid = new Liquid({
      cache: true, strictFilters: true, relativeReference: false, timezoneOffset: 0, locale: this.locale.code,
      fs: { resolve: (_, name) => `snippets/${name}.liquid`, exists: async () => true, existsSync: () => true, readFile: async (file) => read(file), readFileSync: read },
    });
    setFilters(this.#liquid, this.locale, this.globals, options.filters);
    setTags(this.#liquid, this);
    fillThemeSettings(this, options.themeSettings);
  }

  pick(values: Picked = {}): Values {
    return typeof values === "function" ? values(this.catalog) : values;
  }

  parts(file: string): Parts {
    if (!this.#parts.has(file)) this.#parts.set(file, readParts(file));
    return this.#parts.get(file)!;
  }

  #use(file: string): string {
    this.rendered.add(this.parts(file));
    return this.parts(file).markup;
  }

  /** Renders a file. The snippets that it renders see its globals, but not its variables. */
  renderFile(file: string, globals = this.globals, variables: Values = {}): string {
    if (!this.#templates.has(file)) this.#templates.set(file, this.#liquid.parse(this.#use(file), file));
    return this.#liquid.renderSync(this.#templates.get(file)!, { ...variables }, { globals });
  }

  /** Evaluates a setting that holds Liquid. One that is a single output may give an object. */
  evaluate(source: string, globals: Values): unknown {
    const single = /^\{\{([^{}|]+)\}\}$/.exec(source);
    return single ? this.#liquid.evalValueSync(single[1], new Context(globals, this.#liquid.options, { sync: true })) : this.#liquid.parseAndRenderSync(source, {}, { globals });
  }

  /** Returns the stylesheets or the scripts of the files that were rendered, each once. */
  bodies(tag: "stylesheet" | "javascript"): string[] {
    return [...this.rendered].flatMap((parts) => parts[tag] ?? []);
  }
}
