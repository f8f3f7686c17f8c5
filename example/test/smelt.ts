// Written by `smelt types`. Commit it, and do not edit it.
// @ts-nocheck
import { AssignTag, Context, Drop, Liquid, Tag, TypeGuards, evalToken, toValue, type Emitter, type Parser, type TagToken, type Template, type Token, type TopLevelToken } from "liquidjs";
import { createHash, createHmac } from "node:crypto";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { extname, join, posix, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export { mount };
export { render, renderPage };
export { defaultStore };
export type { Mounted, MountOptions };
export type { ComponentOptions };
export type { Block };
export type { Options };
export type { Article, Blog, CartItem, Collection, Link, Menu, Page, Product, Store, Variant };

/** Liquid values by name. */
type Values = Record<string, unknown>;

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
const printed = <T extends object>(as: string, fields: T): T => Object.assign(new Printed(as), fields);

const text = (value: unknown): string => String(toValue(value) ?? "");

const fieldsOf = (value: unknown): Values => (typeof value === "object" && value !== null ? (value as Values) : {});

const listOf = (value: unknown): Values[] => (Array.isArray(value) ? value : []);

/** Follows a path such as "cart.title". */
const dig = (value: unknown, path: string): unknown => path.split(".").reduce((at, step) => fieldsOf(at)[step], value);

/** Returns the named arguments of a filter, which LiquidJS passes as pairs. */
const named = (args: unknown[]): Values => Object.fromEntries(args.filter((arg): arg is [string, unknown] => Array.isArray(arg)));

const handleize = (value: unknown): string =>
  text(value).toLowerCase().replace(/['"]/g, "").replace(/[^\p{L}\p{N}_]+/gu, "-").replace(/^-|-$/g, "");

const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

const escapeHTML = (value: unknown): string => text(value).replace(/[&<>"']/g, (sign) => entities[sign]);

/** Writes an element, without the attributes that are nil or false. With no content it has no end tag. */
function element(tag: string, attributes: Values, content?: string): string {
  const written = Object.entries(attributes).filter(([, value]) => toValue(value) != null && value !== false);
  const start = `<${tag}${written.map(([name, value]) => ` ${name}="${escapeHTML(value)}"`).join("")}>`;
  return content === undefined ? start : `${start}${content}</${tag}>`;
}

/** Returns the error for a name that is not among those known. */
const notFound = (what: string, name: string, known: string[]): Error =>
  new Error(`There is no ${what} "${name}". ${known.length ? `Choose from: ${known.join(", ")}.` : "There are none."}`);

const origin = "https://store.test";

const routes = {
  root_url: "/", search_url: "/search", predictive_search_url: "/search/suggest", product_recommendations_url: "/recommendations/products",
  collections_url: "/collections", all_products_collection_url: "/collections/all", storefront_login_url: "/customer_authentication/login",
  ...Object.fromEntries(
    ["cart", "cart/add", "cart/change", "cart/clear", "cart/update", "account", "account/login", "account/logout", "account/register", "account/recover", "account/addresses", "account/profile"]
      .map((path) => [`${path.replace("/", "_")}_url`, `/${path}`]),
  ),
};

/** Returns Shopify's global objects on a template's page. With no template, there is one resource of every kind. */
function globalsOf({ shop }: Store, catalog: Catalog, locale: string, template?: string): Values {
  const [path, suffix] = (template ?? "index").split(".");
  const name = path.slice(path.lastIndexOf("/") + 1);
  const kinds = { product: catalog.all_products, collection: catalog.collections, blog: catalog.blogs, article: catalog.articles, page: catalog.pages };
  const shown = Object.entries(kinds).filter(([kind]) => !template || kind === name || (kind === "blog" && name === "article"));
  const resources = Object.fromEntries(shown.map(([kind, handles]) => [kind, Object.values(handles)[0]]));
  const main = fieldsOf(resources[name]), url = main.url ?? (name === "index" ? "/" : `/${path}`);
  const { name: shopName = "Test Store", currency = "USD", money_format = "${{amount}}" } = shop;
  const language = { iso_code: locale, name: locale, endonym_name: locale, primary: true, root_url: "/" };
  const country = { iso_code: "US", name: "United States", currency: { iso_code: currency, symbol: money_format.replace(/\{\{.*\}\}/, "").trim() } };
  return {
    ...catalog, ...resources, closest: resources, routes,
    shop: {
      name: shopName, currency, money_format, money_with_currency_format: `${money_format} ${currency}`, url: origin, secure_url: origin,
      policies: [], enabled_payment_types: [], published_locales: [language], customer_accounts_enabled: true, ...shop.fields,
    },
    template: printed(suffix ? `${name}.${suffix}` : name, { name, suffix, directory: path.includes("/") ? path.split("/")[0] : null }),
    request: { design_mode: false, visual_preview_mode: false, host: new URL(origin).host, origin, path: url, page_type: path, locale: language },
    localization: { language, country, available_languages: [language], available_countries: [country] },
    search: { performed: false, terms: "", results: [], results_count: 0, filters: [], sort_options: [] },
    recommendations: { performed: false, products: [], products_count: 0 },
    page_title: main.title ?? shopName, canonical_url: origin + url, current_page: 1, content_for_header: "",
    powered_by_link: '<a href="https://www.shopify.com">Powered by Shopify</a>',
  };
}

const seedOf = (name: string): number => [...name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1000003, 7);

/** Returns an image object, which also serves as a product's media. */
function imageOf(src: string, alt = "", position = 1): Values {
  const fields = { id: seedOf(src), src, alt, position, width: 1200, height: 1200, aspect_ratio: 1, media_type: "image", presentation: { focal_point: printed("50.0% 50.0%", { x: 50, y: 50 }) } };
  return printed(src, { ...fields, preview_image: printed(src, fields) });
}

/** Returns the shapes that stand in for a picture, in a color of its own. */
function shapesFor(name: string): string {
  const hue = seedOf(name) % 360;
  return `<rect width="100" height="100" fill="hsl(${hue},25%,88%)"/><circle cx="50" cy="50" r="24" fill="hsl(${hue},30%,62%)"/>`;
}

const drawing = (name: string): string => `<svg xmlns="http://www.w3.org/2000/svg" width="1200" height="1200" viewBox="0 0 100 100">${shapesFor(name)}</svg>`;

const folders = {"src":"src","theme":"."};

// A bundled copy of this module no longer knows where the project is.
const projectDir = import.meta.url.endsWith("/test/smelt.ts") ? resolve(fileURLToPath(import.meta.url), "../..") : process.cwd();
const themeDir = resolve(projectDir, folders.theme);

const hasFile = (file: string): boolean => existsSync(join(themeDir, file));

const filesIn = (folder: string): string[] => (hasFile(folder) ? readdirSync(join(themeDir, folder)).sort().map((name) => `${folder}/${name}`) : []);

function needFile(file: string): void {
  if (!hasFile(file)) throw new Error(`There is no ${file} in ${themeDir}. Check the name, and run \`smelt build\`.`);
}

function readBytes(file: string): Buffer {
  needFile(file);
  return readFileSync(join(themeDir, file));
}

const readText = (file: string): string => readBytes(file).toString("utf8").replace(/^\uFEFF/, "");

/** Parses JSON with the comments and trailing commas that Shopify allows. */
function parseJSON<T>(json: string, file: string): T {
  const bare = json.replace(/("(?:[^"\\]|\\.)*")|\/\*[^]*?\*\/|\/\/.*/g, "$1").replace(/("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])/g, "$1");
  try {
    return JSON.parse(bare.trim() || "{}");
  } catch (cause) {
    throw new Error(`${file} has invalid JSON. Run \`smelt check\` to find the place.`, { cause });
  }
}

const readJSON = <T>(file: string): T => parseJSON(readText(file), file);

/** A Liquid file, taken apart. */
interface Parts {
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

function readParts(file: string): Parts {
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
function findComponent(alias: string): string {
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

const mediaTypes: Record<string, string> = {
  ".css": "text/css", ".js": "text/javascript", ".json": "application/json", ".svg": "image/svg+xml", ".png": "image/png", ".jpg": "image/jpeg", ".woff2": "font/woff2",
};

/** Returns what the store serves at a URL: one of the theme's assets, or a drawn picture. */
function served(url: string): { type: string; body: Buffer } | undefined {
  const address = new URL(url, origin), [, folder, name] = /^\/(assets|images)\/([^/]+)$/.exec(address.pathname) ?? [];
  if (address.origin !== origin) return undefined;
  if (folder === "images") return { type: mediaTypes[".svg"], body: Buffer.from(drawing(name)) };
  const file = `assets/${name?.replace(/%20/g, " ")}`;
  return folder && hasFile(file) ? { type: mediaTypes[extname(file)] ?? "application/octet-stream", body: readBytes(file) } : undefined;
}

const dataURL = (type: string, body: Buffer): string => `data:${type};base64,${body.toString("base64")}`;

/** Returns the CSS and scripts of the files that were rendered. As in Shopify, each script is deferred and has a function of its own. */
function componentAssets(session: Session): string {
  const scripts = session.bodies("javascript").map((body) => element("script", { defer: "", charset: "utf-8", src: dataURL("text/javascript", Buffer.from(`(function () {${body}\n})();`)) }, ""));
  return `<style>${session.bodies("stylesheet").join("\n").replace(/<\/style/gi, "<\\/style")}</style>${scripts.join("")}`;
}

/** Puts what a page or a stylesheet loads from the store into it, so that it needs no server. */
function embedAssets(source: string): string {
  return source.replace(/(?<=["'(\s,])\/(?:assets|images)\/[^\s"'(),<>\\]+/g, (url) => {
    const found = served(url);
    return found ? dataURL(found.type, found.type === "text/css" ? Buffer.from(embedURLs(found.body.toString())) : found.body) : url;
  });
}

/** Embeds the fonts and images that a stylesheet in assets/ names beside itself. */
const embedURLs = (css: string): string =>
  css.replace(/url\(\s*["']?(?:\.\/)?([\w.@-]+)["']?\s*\)/g, (whole, name: string) => {
    const found = served(`/assets/${name}`);
    return found ? `url(${dataURL(found.type, found.body)})` : whole;
  });

/** Liquid objects by handle. As in Shopify, a loop goes over the objects. */
type Handles = Record<string, Values>;

function byHandle(list: Values[]): Handles {
  const handles: Handles = Object.fromEntries(list.map((item) => [item.handle, item]));
  return Object.defineProperty(handles, Symbol.iterator, { value: () => list.values() });
}

function withHandle(handles: Handles, kind: string, handle: string): Values {
  if (!Object.hasOwn(handles, handle)) throw notFound(`${kind} in the store with the handle`, handle, Object.keys(handles));
  return handles[handle];
}

const published = "2024-03-01T12:00:00Z";

function identify(resource: Resource, index: number, folder: string) {
  const handle = resource.handle ?? handleize(resource.title);
  return { id: index + 1, title: resource.title, handle, url: `${folder}/${handle}`, published_at: published, created_at: published };
}

function productOf(product: Product, index: number): Values {
  const base = identify(product, index, "/products");
  const options = product.options ?? ["Title"];
  const variants = (product.variants?.length ? product.variants : [{}]).map(({ fields, options: values = ["Default Title"], ...own }, i) => {
    const id = base.id * 1000 + i + 1;
    return {
      id, title: values.join(" / "), url: `${base.url}?variant=${id}`, options: values, option1: values[0], option2: values[1], option3: values[2],
      price: product.price ?? 1000, compare_at_price: product.compare_at_price ?? null, available: product.available ?? true,
      inventory_policy: "deny", requires_shipping: true, taxable: true, quantity_rule: { min: 1, max: null, increment: 1 },
      quantity_price_breaks: [], selling_plan_allocations: [], store_availabilities: [], ...own, ...fields,
    };
  });
  const first = variants.find((variant) => variant.available) ?? variants[0];
  const range = (name: string, all: number[]): Values => {
    const min = all.length ? Math.min(...all) : 0, max = Math.max(0, ...all);
    return { [name]: all.length ? min : null, [`${name}_min`]: min, [`${name}_max`]: max, [`${name}_varies`]: min !== max };
  };
  const images = (product.images ?? [`${base.handle}.jpg`]).map((src, i) => imageOf(src, product.title, i + 1));
  const withValues = options.map((name, i) => ({
    name, position: i + 1, selected_value: first.options[i],
    values: [...new Set(variants.map((variant) => variant.options[i]))].map((value, j) => {
      const having = variants.filter((variant) => variant.options[i] === value);
      return printed(value, { id: base.id * 1000 + i * 100 + j, name: value, selected: value === first.options[i], available: having.some((variant) => variant.available), variant: having[0] });
    }),
  }));
  return {
    ...base, object_type: "product", description: product.description ?? "", content: product.description ?? "", vendor: product.vendor ?? "", type: product.type ?? "", tags: product.tags ?? [],
    ...range("price", variants.map((variant) => variant.price)), ...range("compare_at_price", variants.flatMap((variant) => variant.compare_at_price ?? [])),
    available: first.available, variants, variants_count: variants.length, has_only_default_variant: !product.options,
    first_available_variant: first.available ? first : null, selected_or_first_available_variant: first,
    options, options_with_values: withValues, options_by_name: Object.fromEntries(withValues.map((option) => [option.name.toLowerCase(), option])),
    images, media: images, featured_image: images[0], featured_media: images[0], selling_plan_groups: [], ...product.fields,
  };
}

const distinct = (list: Values[], field: string): unknown[] => [...new Set(list.flatMap((item) => item[field] || []))];

function blogOf(blog: Blog, index: number): Values {
  const base = identify(blog, index, "/blogs");
  const articles = (blog.articles ?? []).map(({ fields, content = "", ...own }, i) => {
    const article = identify(own, i, base.url);
    return {
      ...article, object_type: "article", author: "Sam Potter", tags: [], content, excerpt: "", excerpt_or_content: content, comments: [], comments_count: 0,
      image: imageOf(`${article.handle}.jpg`, own.title), ...own, handle: `${base.handle}/${article.handle}`, ...fields,
    };
  });
  return { ...base, articles, articles_count: articles.length, all_tags: distinct(articles, "tags"), tags: distinct(articles, "tags"), ...blog.fields };
}

function linksOf(list: Link[] = []): { links: Values[]; levels: number } {
  const links = list.map((link) => ({ ...link, handle: handleize(link.title), type: "http_link", active: false, current: false, child_active: false, ...linksOf(link.links) }));
  return { links, levels: Math.max(0, ...links.map((link) => link.levels + 1)) };
}

function cartOf({ cart, shop }: Store, products: Handles): Values {
  const fallback = Object.keys(products)[0];
  const items = (cart.items ?? []).filter((item) => item.product ?? fallback).map(({ product: handle = fallback, variant: index = 0, quantity = 1, fields }, i) => {
    const product = withHandle(products, "product", handle), variants = listOf(product.variants), variant = variants[index];
    if (!variant) throw notFound(`variant of "${handle}" at the index`, String(index), Object.keys(variants));
    const price = Number(variant.price), total = price * quantity;
    return {
      id: variant.id, key: `${variant.id}:${i}`, index: i, product, product_id: product.id, variant, variant_id: variant.id, quantity, url: variant.url, vendor: product.vendor,
      title: product.has_only_default_variant ? product.title : `${product.title} - ${variant.title}`, image: product.featured_image, url_to_remove: `/cart/change?line=${i + 1}&quantity=0`,
      options_with_values: listOf(product.options_with_values).map(({ name }, j) => ({ name, value: listOf(variant.options)[j] })),
      price, original_price: price, final_price: price, line_price: total, original_line_price: total, final_line_price: total,
      properties: {}, discount_allocations: [], line_level_discount_allocations: [], item_components: [], ...fields,
    };
  });
  const total = items.reduce((sum, item) => sum + item.final_line_price, 0);
  return {
    items, item_count: items.reduce((sum, item) => sum + item.quantity, 0), "empty?": items.length === 0, note: cart.note, attributes: {}, currency: { iso_code: shop.currency ?? "USD" },
    total_price: total, original_total_price: total, items_subtotal_price: total, checkout_charge_amount: total, total_discount: 0,
    discount_applications: [], cart_level_discount_applications: [], ...cart.fields,
  };
}

/** The store as Liquid objects, under Shopify's names. */
type Catalog = Record<"all_products" | "collections" | "blogs" | "articles" | "pages" | "linklists", Handles> & { cart: Values };

function catalogOf(store: Store): Catalog {
  const all_products = byHandle(store.products.map(productOf)), blogs = store.blogs.map(blogOf);
  const collections = store.collections.map((collection, i) => {
    const products = collection.products?.map((handle) => withHandle(all_products, "product", handle)) ?? Object.values(all_products);
    return {
      ...identify(collection, i, "/collections"), description: collection.description ?? "", products, products_count: products.length, all_products_count: products.length,
      featured_image: products[0]?.featured_image, all_tags: distinct(products, "tags"), all_vendors: distinct(products, "vendor"), all_types: distinct(products, "type"),
      filters: [], default_sort_by: "manual", sort_options: [{ name: "Featured", value: "manual" }, { name: "Price, low to high", value: "price-ascending" }], ...collection.fields,
    };
  });
  return {
    all_products, collections: byHandle(collections), blogs: byHandle(blogs), articles: byHandle(blogs.flatMap((blog) => listOf(blog.articles))),
    pages: byHandle(store.pages.map((page, i) => ({ ...identify(page, i, "/pages"), object_type: "page", content: page.content ?? "", ...page.fields }))),
    linklists: byHandle(store.menus.map((menu, i) => ({ ...identify(menu, i, ""), ...linksOf(menu.links), ...menu.fields }))),
    cart: cartOf(store, all_products),
  };
}

/** Red, green and blue from 0 to 255, and alpha from 0 to 1. */
type RGBA = number[];

const clamp = (value: number, max: number): number => Math.min(max, Math.max(0, value));

function fromHSL(hue: number, saturation: number, lightness: number, alpha: number): RGBA {
  const l = clamp(lightness, 100) / 100, reach = (clamp(saturation, 100) / 100) * Math.min(l, 1 - l);
  const channel = (shift: number): number => {
    const k = (shift + hue / 30) % 12;
    return Math.round(255 * (l - reach * Math.max(-1, Math.min(k - 3, 9 - k, 1))));
  };
  return [channel(0), channel(8), channel(4), alpha];
}

function toHSL([r, g, b]: RGBA): [number, number, number] {
  const max = Math.max(r, g, b), min = Math.min(r, g, b), span = max - min;
  if (span === 0) return [0, 0, max / 2.55];
  const sector = max === r ? (g - b) / span + 6 : max === g ? (b - r) / span + 2 : (r - g) / span + 4;
  return [(sector % 6) * 60, (100 * span) / (255 - Math.abs(max + min - 255)), (max + min) / 5.1];
}

function parseColor(value: unknown): RGBA | undefined {
  const css = text(value).trim(), hex = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.exec(css)?.[1];
  if (hex) {
    const [r, g, b, a = 255] = (hex.length < 6 ? hex.replace(/./g, "$&$&") : hex).match(/../g)!.map((pair) => parseInt(pair, 16));
    return [r, g, b, Number((a / 255).toFixed(2))];
  }
  const [x, y, z, alpha = 1] = (css.match(/[\d.]+/g) ?? []).map(Number);
  if (z === undefined) return undefined;
  return css.startsWith("rgb") ? [x, y, z, alpha] : css.startsWith("hsl") ? fromHSL(x, y, z, alpha) : undefined;
}

const rgbText = ([r, g, b, a]: RGBA): string => (a === 1 ? `rgb(${r}, ${g}, ${b})` : `rgba(${r}, ${g}, ${b}, ${a})`);
const hexText = (color: RGBA): string => `#${color.slice(0, 3).map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
const colorText = (color: RGBA): string => (color[3] === 1 ? hexText(color) : rgbText(color));

function channelsOf(color: RGBA): Record<string, number> {
  const [red, green, blue, alpha] = color, [hue, saturation, lightness] = toHSL(color).map(Math.round);
  return { red, green, blue, alpha, hue, saturation, lightness };
}

/** Returns a color object, or nil if the value is no color. */
function colorOf(value: unknown): Values | null {
  const color = parseColor(value), rgb = color?.slice(0, 3).join(" ");
  return color ? printed(text(value), { ...channelsOf(color), rgb, rgba: `${rgb} / ${color[3].toFixed(color[3] % 1 ? 2 : 1)}` }) : null;
}

const brightness = ([r, g, b]: RGBA): number => (299 * r + 587 * g + 114 * b) / 1000;

/** Returns the sum of a color's linear channels, each by its weight. */
const weigh = (color: RGBA, ...weights: number[]): number =>
  weights.reduce((sum, weight, i) => sum + weight * (color[i] <= 10 ? color[i] / 255 / 12.92 : ((color[i] / 255 + 0.055) / 1.055) ** 2.4), 0);

function oklchText(color: RGBA): string {
  const l = Math.cbrt(weigh(color, 0.41222, 0.53633, 0.05145)), m = Math.cbrt(weigh(color, 0.2119, 0.6807, 0.1074)), s = Math.cbrt(weigh(color, 0.0883, 0.28172, 0.62998));
  const a = 1.978 * l - 2.42859 * m + 0.45059 * s, b = 0.0259 * l + 0.78277 * m - 0.80867 * s;
  const hue = ((Math.atan2(b, a) * 180) / Math.PI + 360) % 360;
  return `oklch(${Math.round(21.045 * l + 79.362 * m - 0.407 * s)}% ${Number(Math.hypot(a, b).toFixed(2))} ${Math.round(hue)} / ${color[3].toFixed(1)})`;
}

const ofColor = (use: (color: RGBA, ...args: unknown[]) => unknown) => (value: unknown, ...args: unknown[]) => {
  const color = parseColor(value);
  return color && use(color, ...args);
};

const ofColors = (use: (a: RGBA, b: RGBA, amount: number) => unknown) =>
  ofColor((a, other, amount) => ofColor((b) => use(a, b, Number(text(amount))))(other));

const shiftHSL = (saturate: number, lighten: number) =>
  ofColor((color, amount) => {
    const [h, s, l] = toHSL(color), by = Number(text(amount));
    return colorText(fromHSL(h, s + saturate * by, l + lighten * by, color[3]));
  });

const colorFilters = {
  color_to_rgb: ofColor(rgbText),
  color_to_hex: ofColor(hexText),
  color_to_oklch: ofColor(oklchText),
  color_to_hsl: ofColor((color) => {
    const [h, s, l] = toHSL(color).map(Math.round);
    return color[3] === 1 ? `hsl(${h}, ${s}%, ${l}%)` : `hsla(${h}, ${s}%, ${l}%, ${color[3]})`;
  }),
  hex_to_rgba: ofColor(([r, g, b], alpha = 1) => `rgba(${r},${g},${b},${text(alpha)})`),
  color_extract: ofColor((color, name) => channelsOf(color)[text(name)]),
  color_brightness: ofColor((color) => Number(brightness(color).toFixed(2))),
  color_lighten: shiftHSL(0, 1),
  color_darken: shiftHSL(0, -1),
  color_saturate: shiftHSL(1, 0),
  color_desaturate: shiftHSL(-1, 0),
  color_modify: ofColor((color, name, value) => {
    const hsl = toHSL(color), rgba = [...color], index = ["hue", "saturation", "lightness"].indexOf(text(name));
    if (index < 0) rgba[["red", "green", "blue", "alpha"].indexOf(text(name))] = Number(text(value));
    else hsl[index] = Number(text(value));
    return colorText(index < 0 ? rgba : fromHSL(...hsl, color[3]));
  }),
  color_mix: ofColors((a, b, percent) => colorText(a.map((channel, i) => Number(((channel * percent + b[i] * (100 - percent)) / 100).toFixed(i < 3 ? 0 : 2))))),
  color_difference: ofColors((a, b) => [0, 1, 2].reduce((sum, i) => sum + Math.abs(a[i] - b[i]), 0)),
  brightness_difference: ofColors((a, b) => Math.round(Math.abs(brightness(a) - brightness(b)))),
  color_contrast: ofColors((a, b) => {
    const light = [a, b].map((color) => weigh(color, 0.2126, 0.7152, 0.0722) + 0.05);
    return Number((Math.max(...light) / Math.min(...light)).toFixed(1));
  }),
};

/** Returns the font for a handle such as "work_sans_n4". */
function fontOf(handle: string): Values {
  const [, name = handle, style = "n", weight = "4"] = /^(.+)_([nio])(\d)$/.exec(handle) ?? [];
  const family = name.replace(/_/g, " ").replace(/\b\w/g, (letter) => letter.toUpperCase());
  return printed(handle, { family: family.includes(" ") ? `"${family}"` : family, fallback_families: "sans-serif", style: style === "n" ? "normal" : "italic", weight: Number(weight) * 100, "system?": false });
}

const fontFilters = {
  font_url: (font: unknown, format = "woff2") => font && `/fonts/${text(font)}.${format}`,
  font_face(font: unknown) {
    // Shopify's font files are not at hand, so the rule names an installed font.
    const { family, weight, style } = fieldsOf(font);
    return font && `@font-face { font-family: ${family}; font-weight: ${weight}; font-style: ${style}; src: local(${family}); }`;
  },
  font_modify(font: unknown, property: string, value: unknown) {
    if (!font) return null;
    const now = Number(fieldsOf(font).weight), to = text(value);
    const words: Record<string, number> = { normal: 400, bold: 700, bolder: now < 400 ? 400 : now < 600 ? 700 : 900, lighter: now < 600 ? 100 : now < 800 ? 400 : 700 };
    return printed(text(font), { ...fieldsOf(font), [property]: property === "weight" ? (words[to] ?? Number(to) + (/^[+-]/.test(to) ? now : 0)) : to });
  },
};

/** A setting in a schema. */
interface Setting {
  type: string;
  id?: string;
  default?: unknown;
  options?: { value: unknown }[];
  definition?: Setting[];
}

const resourceLists: Record<string, Exclude<keyof Catalog, "cart">> = {
  product: "all_products", collection: "collections", blog: "blogs", article: "articles", page: "pages", link_list: "linklists", product_list: "all_products", collection_list: "collections", article_list: "articles",
};

const isDynamic = (value: unknown): value is string => typeof value === "string" && /\{[{%]/.test(value);

/** Refuses a test's settings if the schema or the store lacks what they name. The theme's own data may name anything. */
function checkSettings(session: Session, owner: string, settings: Setting[] = [], given: Values = {}): void {
  for (const [id, value] of Object.entries(given)) {
    const setting = settings.find((each) => each.id === id);
    if (!setting) throw notFound(`setting of ${owner} with the ID`, id, settings.flatMap((each) => each.id ?? []));
    const list = resourceLists[setting.type];
    for (const handle of [value].flat()) {
      if (list && handle && typeof handle === "string" && !isDynamic(handle)) withHandle(session.catalog[list], setting.type, handle);
    }
  }
}

function unsetValue({ type, options }: Setting): unknown {
  if (type === "select" || type === "radio") return options?.[0]?.value;
  return type === "checkbox" ? false : type === "text_alignment" ? "left" : type.endsWith("_list") && type !== "link_list" ? [] : null;
}

/** Turns a saved value into what Liquid sees. */
function liquidValue(session: Session, setting: Setting, value: unknown, globals: Values): unknown {
  const { type } = setting, list = resourceLists[type];
  if (list && Array.isArray(value)) {
    const found = value.map((each) => (typeof each === "string" ? session.catalog[list][each] : each)).filter(Boolean);
    return Object.assign(found, { count: found.length });
  }
  if (type === "color_palette") return Object.fromEntries(Object.entries(fieldsOf(value)).map(([name, color]) => [name, colorOf(color)]));
  if (type === "color_scheme_group") {
    const schemes = Object.entries(fieldsOf(value)).map(([id, scheme]) => printed(id, { id, settings: fillSettings(session, {}, setting.definition, fieldsOf(fieldsOf(scheme).settings), globals) }));
    return Object.assign(schemes, Object.fromEntries(schemes.map((scheme) => [scheme.id, scheme])));
  }
  if (typeof value !== "string") return value;
  if (list) return session.catalog[list][value] ?? null;
  switch (type) {
    case "color":
      return colorOf(value);
    case "color_scheme":
      return session.colorSchemes.find((scheme) => scheme.id === value) ?? session.colorSchemes[0] ?? value;
    case "font_picker":
      return fontOf(value);
    case "image_picker":
      return value ? imageOf(value.replace("shopify://shop_images/", "")) : null;
    case "video":
      return value ? { media_type: "video", aspect_ratio: 1, preview_image: imageOf(value), sources: [{ url: value, mime_type: "video/mp4" }] } : null;
    case "video_url":
      return value ? printed(value, { type: value.includes("vimeo") ? "vimeo" : "youtube", id: /(?:v=|\/)([\w-]+)(?:[&#].*)?$/.exec(value)?.[1] }) : null;
    case "url":
      return value.replace("shopify://", "/");
    default:
      return value;
  }
}

/** Fills `into` from saved values and the schema's defaults. A chosen resource becomes the closest of its kind in `globals`. */
function fillSettings(session: Session, into: Values, settings: Setting[] = [], saved: Values, globals: Values): Values {
  const values = settings.filter((setting) => setting.id).map((setting) => {
    const value = saved[text(setting.id)];
    return { setting, value: session.locale.fromSchema(value === undefined ? setting.default : value) ?? unsetValue(setting) };
  });
  // Those that others may refer to come first.
  const rank = ({ setting, value }: (typeof values)[0]): number => (setting.type === "color_scheme" ? 1 : !isDynamic(value) ? 0 : setting.type in resourceLists ? 2 : 3);
  for (const { setting, value } of values.sort((a, b) => rank(a) - rank(b))) {
    const result = liquidValue(session, setting, isDynamic(value) ? session.evaluate(value, globals) : value, globals);
    into[text(setting.id)] = result;
    if (setting.type === "color_scheme_group" && Array.isArray(result)) session.colorSchemes = result;
    if (result && setting.type in resourceLists && !setting.type.endsWith("_list")) globals.closest = { ...fieldsOf(globals.closest), [setting.type]: result };
  }
  return into;
}

/** Returns the theme's saved data: its settings, and its static sections. */
function savedData(): Values {
  const file = "config/settings_data.json", { current, presets } = hasFile(file) ? readJSON<Values>(file) : ({} as Values);
  return fieldsOf(typeof current === "string" ? fieldsOf(presets)[current] : current);
}

/** Fills in the global `settings`. */
function fillThemeSettings(session: Session, given?: Values): void {
  const file = "config/settings_schema.json";
  const settings = (hasFile(file) ? [readJSON<{ settings?: Setting[] }[]>(file)].flat() : []).flatMap((group) => group.settings ?? []);
  checkSettings(session, "the theme", settings, given);
  fillSettings(session, fieldsOf(session.globals.settings), settings, { ...savedData(), ...given }, { ...session.globals });
}

/** A block, as in a preset or a JSON template. A section has the same form. */
interface Block {
  /** A theme block's alias or name, or the type of one of the section's own blocks. */
  type: string;
  id?: string;
  settings?: Values;
  blocks?: Block[] | Record<string, Block>;
  block_order?: string[];
  /** Set on a block that `content_for 'block'` renders by its ID. */
  static?: boolean;
  disabled?: boolean;
}

type Preset = Omit<Block, "type"> & { name?: string };

interface Schema {
  tag?: string | null;
  class?: string;
  settings?: Setting[];
  blocks?: { type: string; name?: string; settings?: Setting[] }[];
  presets?: Preset[];
  default?: Preset;
}

/** A JSON template or a section group. */
interface SectionList {
  sections?: Record<string, Block>;
  order?: string[];
  layout?: string | false;
  wrapper?: string;
}

type Placed = Block & { id: string };

// The key, among a section's or block's globals, of the blocks that `content_for` renders.
const childrenKey = "smelt children";

function childrenOf({ id, blocks = [], block_order }: Placed): Placed[] {
  if (Array.isArray(blocks)) return blocks.map((block, i) => ({ ...block, id: block.id ?? `${id}-${i + 1}` }));
  const ids = new Set([...(block_order ?? Object.keys(blocks)), ...Object.keys(blocks).filter((key) => blocks[key].static)]);
  return [...ids].filter((key) => blocks[key]).map((key) => ({ ...blocks[key], id: key }));
}

const isApp = (block: Block): boolean => block.type.startsWith("shopify://");

const isListed = (block: Block): boolean => !block.static && !block.disabled && !isApp(block);

const blockFile = (type: string): string => (type.startsWith("@/") ? findComponent(type) : `blocks/${type}.liquid`);

/** Returns the schema of one of the parent's own blocks, or else that of the theme block. */
const blockSchema = (session: Session, parent: Schema, type: string): Schema =>
  parent.blocks?.find((own) => own.type === type && (own.name || own.settings)) ?? session.parts(blockFile(type)).schema;

/** Refuses a test's settings and blocks, at any depth, if they name what does not exist. */
function checkBlock(session: Session, schema: Schema, { type, settings, blocks = [] }: Block): void {
  checkSettings(session, type, schema.settings, settings);
  for (const child of Object.values(blocks)) if (!isApp(child)) checkBlock(session, blockSchema(session, schema, child.type), child);
}

/** Returns the globals inside a section or block. */
function enter(session: Session, kind: "section" | "block", schema: Schema, placed: Placed, outer: Values, more?: Values): Values {
  const children = childrenOf(placed), settings = {};
  const type = placed.type.startsWith("@/") ? blockFile(placed.type).slice("blocks/".length, -".liquid".length) : placed.type;
  const own: Values = { id: placed.id, type, settings, shopify_attributes: "", ...more };
  const globals = { ...outer, [kind]: own, [childrenKey]: children };
  fillSettings(session, settings, schema.settings, placed.settings ?? {}, globals);
  own.blocks = children.filter(isListed).map((child) => enter(session, "block", blockSchema(session, schema, child.type), child, globals).block);
  return globals;
}

function wrap(kind: string, id: string, { tag = "div", class: own }: Schema, html: string, group?: string): string {
  const classes = [`shopify-${kind}`, group && `shopify-section-group-${group}`, own].filter(Boolean).join(" ");
  return tag === null ? html : element(tag, { id: `shopify-${kind}-${id}`, class: classes }, html);
}

function renderSection(session: Session, section: Placed, place: { index?: number; index0?: number; location: string }, group?: string): string {
  const file = `sections/${section.type}.liquid`, { schema } = session.parts(file);
  return wrap("section", section.id, schema, session.renderFile(file, enter(session, "section", schema, section, session.globals, place)), group);
}

function renderBlock(session: Session, block: Placed, outer: Values, variables?: Values): string {
  const file = blockFile(block.type), { schema } = session.parts(file);
  return wrap("block", block.id, schema, session.renderFile(file, enter(session, "block", schema, block, outer), variables));
}

/** The `content_for` tag. */
function contentFor(session: Session, globals: Values, what: string, { type, id, ...options }: Values): string {
  const closest = { ...fieldsOf(globals.closest) }, variables: Values = {};
  for (const [name, value] of Object.entries(options)) {
    if (name.startsWith("closest.")) closest[name.slice("closest.".length)] = value;
    else variables[name] = value;
  }
  const children = (globals[childrenKey] ?? []) as Placed[];
  const draw = (block: Placed): string => (block.disabled ? "" : renderBlock(session, block, { ...globals, closest }, variables));
  if (what === "blocks") return children.filter(isListed).map(draw).join("");
  if (what !== "block") throw new Error(`content_for takes 'blocks' or 'block', not '${what}'`);
  return draw({ ...children.find((child) => child.id === id), type: text(type), id: text(id) });
}

function renderSectionList(session: Session, { sections = {}, order = Object.keys(sections) }: SectionList, location: string, group?: string): string {
  const shown = order.filter((id) => sections[id] && !sections[id].disabled);
  return shown.map((id, i) => renderSection(session, { ...sections[id], id }, { index: i + 1, index0: i, location }, group)).join("");
}

/** The `sections` tag. */
function renderGroup(session: Session, name: string): string {
  const group = readJSON<SectionList & { type: string }>(`sections/${name}.json`);
  return renderSectionList(session, group, group.type, name);
}

/** The `section` tag. */
function renderStaticSection(session: Session, type: string): string {
  const saved = (dig(savedData(), `sections.${type}`) as Preset | undefined) ?? session.parts(`sections/${type}.liquid`).schema.default;
  return renderSection(session, { ...saved, type, id: type }, { location: "static" });
}

// Shopify divides whole numbers without a remainder, and JavaScript cannot tell 2.0 from 2.
class WholeFloat extends Drop {
  readonly #value: number;
  constructor(value: number) {
    super();
    this.#value = value;
  }
  override valueOf(): number {
    return this.#value;
  }
  toJSON(): number {
    return this.#value;
  }
}

/** Keeps a whole number that was written with a point, as in 2.0, a float. */
const asWritten = (value: unknown, written = ""): unknown =>
  Number.isInteger(value) && /^-?\d+\.\d+$/.test(written) ? new WholeFloat(Number(value)) : value;

function arithmetic(compute: (a: number, b: number) => number) {
  return function (this: { token: { args: unknown[] } }, left: unknown, right: unknown): unknown {
    const operands = [left, asWritten(right, (this.token.args[0] as Token | undefined)?.getText())];
    const [a, b] = operands.map((operand) => parseFloat(text(operand)) || 0);
    const result = compute(a, b);
    // Shopify prints this and goes on.
    if (!Number.isFinite(result)) return "Liquid error: divided by 0";
    if (!operands.some((operand) => operand instanceof WholeFloat || text(operand).includes("."))) return Math.floor(result);
    const rounded = Number(result.toPrecision(15));
    return Number.isInteger(rounded) ? new WholeFloat(rounded) : rounded;
  };
}

const mathFilters = {
  plus: arithmetic((a, b) => a + b),
  minus: arithmetic((a, b) => a - b),
  times: arithmetic((a, b) => a * b),
  divided_by: arithmetic((a, b) => a / b),
  modulo: arithmetic((a, b) => a - b * Math.floor(a / b)),
};

// Liquid passes image_url's result on as a text, which image_tag knows more about.
const altOfURL = new Map<string, unknown>();

function imageURL(value: unknown, parameters: Values): string {
  const { featured_image, image, preview_image } = fieldsOf(value);
  const found = featured_image ?? image ?? preview_image ?? value, src = text(fieldsOf(found).src ?? found);
  if (!src || src === "[object Object]") return "";
  const query = new URLSearchParams(Object.entries(parameters).filter(([, each]) => each != null).map(([name, each]) => [name, text(each)])).toString();
  const url = (/^(\/|https?:)/.test(src) ? src : `/images/${encodeURIComponent(src)}`) + (query && (src.includes("?") ? "&" : "?") + query);
  altOfURL.set(url, fieldsOf(found).alt);
  return url;
}

function imageTag(value: unknown, ...args: unknown[]): string {
  const src = text(value), { widths, preload: _, ...attributes } = named(args);
  const query = new URLSearchParams(src.split("?")[1]), width = query.get("width") ?? query.get("height");
  const srcset = widths && text(widths).split(",").map((each) => `${src.replace(/\bwidth=\d+/, `width=${each.trim()}`)} ${each.trim()}w`).join(", ");
  return src && element("img", { src, alt: altOfURL.get(src) ?? "", srcset, width, height: query.get("height") ?? width, ...attributes });
}

function videoURL(video: unknown, ...args: unknown[]): string {
  const { host, type, external_id, id } = fieldsOf(video);
  const player = (host ?? type) === "vimeo" ? "https://player.vimeo.com/video" : "https://www.youtube.com/embed";
  return `${player}/${text(external_id ?? id)}?${new URLSearchParams(Object.entries(named(args)).map(([name, value]) => [name, text(value)]))}`;
}

const sizedURL = (image: unknown, size: unknown): string => imageURL(image, { width: /^\d+/.exec(text(size))?.[0] });
const sourcesOf = (media: unknown): Values[] => listOf(fieldsOf(media).sources);
const assetURL = (name: unknown): string => `/assets/${text(name)}`;
const shopifyURL = (name: unknown): string => `/shopify/${text(name)}`;

const mediaTags: Record<string, (media: unknown, ...args: unknown[]) => string> = {
  image: (media, ...args) => imageTag(imageURL(media, {}), ...args),
  video(media, ...args) {
    const { image_size: _, ...attributes } = named(args);
    return element("video", { playsinline: true, poster: imageURL(media, {}), ...attributes }, sourcesOf(media).map(({ url, mime_type }) => element("source", { src: url, type: mime_type })).join(""));
  },
  external_video: (media, ...args) => element("iframe", { src: typeof media === "string" ? media : videoURL(media), ...named(args) }, ""),
  model: (media, ...args) => element("model-viewer", { src: sourcesOf(media)[0]?.url, ...named(args) }, ""),
};

/** The filters for assets, images and videos. */
const mediaFilters = {
  asset_url: assetURL,
  asset_img_url: assetURL,
  inline_asset_content: (name: unknown) => readText(`assets/${text(name)}`),
  shopify_asset_url: shopifyURL,
  global_asset_url: shopifyURL,
  file_url: (name: unknown) => `/files/${text(name)}`,
  stylesheet_tag: (href: unknown, ...args: unknown[]) => element("link", { href, rel: "stylesheet", media: named(args).media ?? "all" }),
  script_tag: (src: unknown) => element("script", { src }, ""),
  preload_tag: (href: unknown, ...args: unknown[]) => element("link", { href, rel: "preload", ...named(args) }),
  image_url: (image: unknown, ...args: unknown[]) => imageURL(image, named(args)),
  ...Object.fromEntries(["img_url", "product_img_url", "collection_img_url", "article_img_url", "file_img_url"].map((name) => [name, sizedURL])),
  image_tag: imageTag,
  img_tag: (image: unknown, alt: unknown = "", className?: unknown) => element("img", { src: imageURL(image, {}), alt, class: className }),
  placeholder_svg_tag: (name: unknown, className?: unknown) =>
    element("svg", { class: className, xmlns: "http://www.w3.org/2000/svg", viewBox: "0 0 100 100", preserveAspectRatio: "xMidYMid slice" }, shapesFor(text(name))),
  payment_type_img_url: (type: unknown) => imageURL(imageOf(`${text(type)}.svg`), {}),
  payment_type_svg_tag: (type: unknown, ...args: unknown[]) => element("svg", { role: "img", "aria-label": type, width: 38, height: 24, ...named(args) }, ""),
  external_video_url: videoURL,
  external_video_tag: mediaTags.external_video,
  video_tag: mediaTags.video,
  model_viewer_tag: mediaTags.model,
  media_tag: (media: unknown, ...args: unknown[]) => mediaTags[text(fieldsOf(media).media_type)]?.(media, ...args),
};

/** Fills in a money format, such as "{{amount_with_comma_separator}} €". */
function formatMoney(cents: unknown, format: unknown): string {
  if (text(cents) === "") return "";
  return text(format).replace(/\{\{\s*(\w+)\s*\}\}/g, (_, style: string) => {
    const [group, point] = style.includes("period_and_space") ? " ." : style.includes("space") ? " ," : style.includes("comma") ? ".," : style.includes("apostrophe") ? "'." : ",.";
    const [whole, decimals] = ((Number(text(cents)) || 0) / 100).toFixed(style.includes("no_decimals") ? 0 : 2).split(".");
    return whole.replace(/\B(?=(\d{3})+$)/g, group) + (decimals ? point + decimals : "");
  });
}

const linkTo = (label: unknown, href: unknown, ...args: unknown[]): string =>
  element("a", { href, title: typeof args[0] === "string" ? args[0] : null, ...named(args) }, text(label));
const listingURL = (kind: string) => (name: unknown) => `/collections/${kind}?q=${encodeURIComponent(text(name))}`;

/** Returns the filters for prices, the cart, links and Shopify's own markup. */
function shopFilters(globals: Values) {
  const shop = fieldsOf(globals.shop);
  const money = (cents: unknown): string => formatMoney(cents, shop.money_format);
  const currentTags = (): unknown[] => listOf(globals.current_tags);
  const tagLink = (label: unknown, tags: unknown[]): string => linkTo(label, [dig(globals, "collection.url") ?? dig(globals, "blog.url"), tags.map(handleize).join("+")].filter(Boolean).join("/"));
  const metafieldText = (field: unknown): string => [fieldsOf(field).value].flat().map(text).join(", ");
  return {
    money,
    money_with_currency: (cents: unknown) => formatMoney(cents, shop.money_with_currency_format),
    money_without_currency: (cents: unknown) => formatMoney(cents, /\{\{.*?\}\}/.exec(text(shop.money_format))?.[0]),
    money_without_trailing_zeros: (cents: unknown) => money(cents).replace(/[.,]00(?!\d)/, ""),
    money_amount: (cents: unknown) => (Number(text(cents)) / 100).toFixed(2),
    weight_with_unit: (grams: unknown, unit = "kg") => `${Number((Number(text(grams)) / ({ kg: 1000, lb: 453.592, oz: 28.3495 }[unit] ?? 1)).toFixed(2))} ${unit}`,
    unit_price_with_measurement(price: unknown, measurement: unknown) {
      const { reference_value, reference_unit } = fieldsOf(measurement);
      return `${typeof price === "number" ? money(price) : text(price)}/${reference_value === 1 ? "" : text(reference_value)}${text(reference_unit)}`;
    },
    item_count_for_variant: (cart: unknown, id: unknown) => listOf(fieldsOf(cart).items).reduce((sum, item) => sum + (item.variant_id === id ? Number(item.quantity) : 0), 0),
    line_items_for: (cart: unknown, owner: unknown) => listOf(fieldsOf(cart).items).filter((item) => [item.product_id, item.variant_id].includes(fieldsOf(owner).id)),
    link_to: linkTo,
    url_for_type: listingURL("types"),
    url_for_vendor: listingURL("vendors"),
    link_to_type: (name: unknown, ...args: unknown[]) => linkTo(name, listingURL("types")(name), text(name), ...args),
    link_to_vendor: (name: unknown, ...args: unknown[]) => linkTo(name, listingURL("vendors")(name), text(name), ...args),
    link_to_tag: (label: unknown, tag: unknown) => tagLink(label, [tag]),
    link_to_add_tag: (label: unknown, tag: unknown) => tagLink(label, [...new Set([...currentTags(), tag])]),
    link_to_remove_tag: (label: unknown, tag: unknown) => tagLink(label, currentTags().filter((each) => each !== tag)),
    highlight_active_tag: (tag: unknown) => (currentTags().includes(tag) ? element("span", { class: "active" }, text(tag)) : tag),
    within: (url: unknown, collection: unknown) => text(fieldsOf(collection).url) + text(url),
    sort_by: (url: unknown, order: unknown) => `${text(url)}${text(url).includes("?") ? "&" : "?"}sort_by=${text(order)}`,
    ...Object.fromEntries(
      ["login", "logout", "register"].map((page) => [`customer_${page}_link`, (label: unknown) => linkTo(label, `/account/${page}`, ["id", `customer_${page}_link`])]),
    ),
    metafield_text: metafieldText,
    metafield_tag: (field: unknown) => field && element("span", { class: `metafield-${text(fieldsOf(field).type)}` }, escapeHTML(metafieldText(field))),
    format_address(address: unknown) {
      const lines = [["name"], ["company"], ["address1"], ["address2"], ["city", "province_code", "zip"], ["country"]];
      return `<p>${lines.map((line) => line.map((field) => escapeHTML(fieldsOf(address)[field])).filter(Boolean).join(" ")).filter(Boolean).join("<br>")}</p>`;
    },
    default_errors: (errors: unknown) =>
      errors && `<div class="errors"><ul>${Object.values(fieldsOf(fieldsOf(errors).messages)).map((message) => `<li>${escapeHTML(message)}</li>`).join("")}</ul></div>`,
    default_pagination: (paginate: unknown) =>
      listOf(fieldsOf(paginate).parts).map(({ title, url, is_link }) => element("span", { class: is_link ? "page" : "page current" }, is_link ? linkTo(title, url) : text(title))).join(" "),
    structured_data: (resource: unknown) =>
      JSON.stringify({ "@context": "http://schema.org/", "@type": fieldsOf(resource).variants ? "Product" : "Article", name: fieldsOf(resource).title }).replace(/</g, "\\u003c"),
    standard_event_data: (resource: unknown) => JSON.stringify({ id: fieldsOf(resource).id }),
    // Shopify's own scripts fill these in.
    payment_button: () => '<div class="shopify-payment-button"></div>',
    payment_terms: () => "<shopify-payment-terms></shopify-payment-terms>",
    login_button: () => "<shop-login-button></shop-login-button>",
    avatar: () => "<shop-user-avatar></shop-user-avatar>",
    currency_selector: (_: unknown, ...args: unknown[]) => element("select", { name: "currency", ...named(args) }, element("option", {}, escapeHTML(shop.currency))),
  };
}

const hash = (algorithm: string) => (value: unknown) => createHash(algorithm).update(text(value)).digest("hex");
const hmac = (algorithm: string) => (value: unknown, key: unknown) => createHmac(algorithm, text(key)).update(text(value)).digest("hex");
const camelize = (value: unknown): string => handleize(value).replace(/(?:^|[-_])(.)/g, (_, letter: string) => letter.toUpperCase());
const fromBase64 = (value: unknown): string => Buffer.from(text(value), "base64").toString();
const toBase64 = (value: unknown): string => Buffer.from(text(value)).toString("base64");

/** The filters for texts that LiquidJS lacks, or that Shopify has in another form. */
const textFilters = {
  handleize,
  handle: handleize,
  escape: (value: unknown) => (value == null ? null : escapeHTML(value)),
  json: (value: unknown) => JSON.stringify(value ?? null).replace(/<\//g, "<\\/"),
  camelize,
  camelcase: camelize,
  pluralize: (count: unknown, one: unknown, many: unknown) => (Number(text(count)) === 1 ? one : many),
  format_code: (value: unknown) => text(value).replace(/.{4}(?=.)/g, "$& "),
  url_escape: (value: unknown) => encodeURI(text(value)),
  url_param_escape: (value: unknown) => encodeURI(text(value)).replace(/&/g, "%26"),
  highlight: (value: unknown, term: unknown) =>
    text(term) ? text(value).replace(new RegExp(text(term).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "gi"), '<strong class="highlight">$&</strong>') : value,
  base64_encode: toBase64,
  base64_decode: fromBase64,
  base64_url_safe_encode: (value: unknown) => toBase64(value).replace(/\+/g, "-").replace(/\//g, "_"),
  base64_url_safe_decode: fromBase64,
  md5: hash("md5"),
  sha1: hash("sha1"),
  sha256: hash("sha256"),
  hmac_sha1: hmac("sha1"),
  hmac_sha256: hmac("sha256"),
};

/** Filters by name. Each gets the value, and then its arguments. */
type Filters = Record<string, (value: never, ...args: never[]) => unknown>;

type Handler = (this: unknown, value: unknown, ...args: unknown[]) => unknown;

// LiquidJS has more filters than these, which would pass a test and fail in a store.
const standardFilters = `abs append at_least at_most capitalize ceil compact concat default downcase escape_once find find_index first floor has
  join last lstrip map newline_to_br prepend reject remove remove_first remove_last replace replace_first replace_last reverse round rstrip size
  slice sort sort_natural split strip strip_html strip_newlines sum truncate truncatewords uniq upcase url_decode url_encode where`.split(/\s+/);

const dateFormats: Record<string, string> = {
  abbreviated_date: "%b %-d, %Y", basic: "%m/%d/%Y", date: "%B %-d, %Y", date_at_time: "%B %-d, %Y at %-l:%M %P", on_date: "on %b %-d, %Y",
  short: "%-d %b %H:%M", long: "%B %-d, %Y %H:%M", default: "%a, %b %-d, %Y, %-l:%M %P %z",
};

function localeFilters(locale: Locale, strftime: Handler): Filters {
  function date(this: unknown, value: unknown, ...args: unknown[]): unknown {
    const name = text(named(args).format ?? "default");
    return strftime.call(this, value, typeof args[0] === "string" ? args[0] : (locale.find(`date_formats.${name}`) ?? dateFormats[name]));
  }
  function time_tag(this: unknown, value: unknown, ...args: unknown[]): string {
    return element("time", { datetime: strftime.call(this, value, named(args).datetime ?? "%Y-%m-%dT%H:%M:%SZ") }, text(date.call(this, value, ...args)));
  }
  const translate = (key: unknown, ...args: unknown[]): string => locale.translate(text(key), named(args));
  return { date, time_tag, translate, t: translate };
}

/** Leaves an engine with Shopify's filters and the test's own. */
function setFilters(liquid: Liquid, locale: Locale, globals: Values, own?: Filters): void {
  const all: Filters = {
    ...mathFilters, ...textFilters, ...colorFilters, ...fontFilters, ...mediaFilters,
    ...shopFilters(globals), ...localeFilters(locale, liquid.filters.date as Handler), ...own,
  };
  for (const name of Object.keys(liquid.filters)) if (!standardFilters.includes(name)) delete liquid.filters[name];
  for (const [name, filter] of Object.entries(all)) liquid.registerFilter(name, filter as Handler);
}

/** The theme's texts in one language, with the default language behind them. */
class Locale {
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

interface Resource {
  title: string;
  /** The default is made from the title. */
  handle?: string;
  /** More fields of the Liquid object, such as metafields. They win over the computed ones. */
  fields?: Values;
}

interface Variant {
  /** A value for each of the product's options. */
  options?: string[];
  /** In cents. */
  price?: number;
  compare_at_price?: number;
  available?: boolean;
  fields?: Values;
}

/** A product. Its price and availability hold for each variant that has none. */
interface Product extends Resource, Omit<Variant, "options"> {
  description?: string;
  vendor?: string;
  type?: string;
  tags?: string[];
  /** File names or URLs. The default is one drawn picture. */
  images?: string[];
  /** The names of the options, such as "Size". */
  options?: string[];
  variants?: Variant[];
}

interface Collection extends Resource {
  description?: string;
  /** Handles. The default is every product. */
  products?: string[];
}

interface Page extends Resource {
  content?: string;
}

interface Article extends Page {
  author?: string;
  published_at?: string;
  tags?: string[];
}

interface Blog extends Resource {
  articles?: Article[];
}

interface Link {
  title: string;
  url: string;
  links?: Link[];
}

interface Menu extends Resource {
  links: Link[];
}

interface CartItem {
  /** A handle. The default is the first product. */
  product?: string;
  /** The variant's index, from 0. */
  variant?: number;
  quantity?: number;
  fields?: Values;
}

/** The data that a theme is rendered with. */
interface Store {
  shop: { name?: string; currency?: string; money_format?: string; fields?: Values };
  products: Product[];
  collections: Collection[];
  blogs: Blog[];
  pages: Page[];
  menus: Menu[];
  cart: { items?: CartItem[]; note?: string; fields?: Values };
}

/** What a test gets for each part of the store that it does not give. */
const defaultStore: Store = {
  shop: { name: "Test Store" },
  products: [
    { title: "Mug", price: 1800, description: "<p>Holds a large coffee.</p>", options: ["Color"], variants: [{ options: ["White"] }, { options: ["Blue"], price: 2000 }] },
    { title: "Bowl", price: 2400, compare_at_price: 3000, description: "<p>Deep enough for soup.</p>" },
    { title: "Plate", price: 2200, description: "<p>Flat, with a low rim.</p>" },
    { title: "Vase", price: 125000, available: false, description: "<p>One of a kind.</p>" },
  ],
  collections: [{ title: "Products", handle: "all" }, { title: "Featured", description: "<p>What we like best.</p>" }],
  blogs: [{ title: "News", articles: [{ title: "We are open", content: "<p>Come and look around.</p>" }, { title: "New glazes", content: "<p>Three colors for spring.</p>" }] }],
  pages: [{ title: "About", content: "<p>We make things for the table.</p>" }],
  menus: [
    { title: "Main menu", links: [{ title: "Home", url: "/" }, { title: "Shop", url: "/collections/all", links: [{ title: "Featured", url: "/collections/featured" }] }, { title: "News", url: "/blogs/news" }] },
    { title: "Footer", links: [{ title: "About", url: "/pages/about" }, { title: "Search", url: "/search" }] },
  ],
  cart: { items: [{ quantity: 2 }] },
};

/** One use of a tag. */
interface Call {
  args: unknown[];
  options: Values;
  /** The variable and the keys that the first argument reads, if it is a variable. */
  path: string[];
  context: Context;
  /** Renders what is inside the tag, with more variables. */
  body(scope?: Values): string;
}

function defineTag(liquid: Liquid, name: string, hasBody: boolean, run: (call: Call) => string): void {
  liquid.registerTag(name, class extends Tag {
    readonly #args: Token[] = [];
    readonly #options: [string, Token | undefined][] = [];
    readonly #body: Template[] = [];

    constructor(token: TagToken, rest: TopLevelToken[], engine: Liquid, parser: Parser) {
      super(token, rest, engine);
      for (let arg; (arg = this.tokenizer.readFilterArg()); ) {
        if (Array.isArray(arg)) this.#options.push([arg[0] ?? "", arg[1]]);
        else this.#args.push(arg);
        this.tokenizer.skipBlank();
        if (this.tokenizer.peek() === ",") this.tokenizer.advance();
      }
      while (hasBody) {
        const next = rest.shift();
        if (!next) throw new Error(`{% ${name} %} has no {% end${name} %}`);
        if ((next as TagToken).name === `end${name}`) break;
        this.#body.push(parser.parseToken(next, rest));
      }
    }

    *render(context: Context, emitter: Emitter): Generator<unknown, void, unknown> {
      const args = [], options: Values = {};
      for (const arg of this.#args) args.push(yield evalToken(arg, context));
      for (const [key, arg] of this.#options) options[key] = yield evalToken(arg, context);
      const [subject] = this.#args, path = [];
      for (const step of TypeGuards.isPropertyAccessToken(subject) ? subject.props : []) path.push(text(yield evalToken(step, context)));
      const body = (scope: Values = {}): string => {
        context.push(scope);
        const html = liquid.renderSync(this.#body, context);
        context.pop();
        return html;
      };
      emitter.write(run({ args, options, path, context, body }));
    }
  });
}

const formActions: Record<string, string> = {
  product: "/cart/add", cart: "/cart", contact: "/contact", customer: "/contact", localization: "/localization", currency: "/cart/update",
  create_customer: "/account", customer_login: "/account/login", guest_login: "/account/login", customer_address: "/account/addresses",
  activate_customer_password: "/account/activate", recover_customer_password: "/account/recover", reset_customer_password: "/account/reset", storefront_password: "/password",
};

function formTag({ args: [kind, resource], options: { return_to, ...attributes }, context, body }: Call): string {
  const type = text(kind), { id, url } = fieldsOf(resource), isProduct = type === "product";
  const hidden = Object.entries({ form_type: type, utf8: "✓", return_to, "product-id": isProduct ? id : null }).filter(([, value]) => value != null);
  const form = { id: attributes.id ?? (isProduct ? `product_form_${text(id)}` : `${type}_form`), "posted_successfully?": false, password_needed: true, ...fieldsOf(fieldsOf(context.globals).form) };
  return element(
    "form",
    { method: "post", action: formActions[type] ?? `${text(url)}/comments`, id: form.id, "accept-charset": "UTF-8", class: isProduct ? "shopify-product-form" : null, ...attributes },
    hidden.map(([name, value]) => element("input", { type: "hidden", name, value })).join("") + body({ form }),
  );
}

const replaceAt = (value: unknown, [step, ...rest]: string[], leaf: unknown): unknown =>
  step === undefined ? leaf : { ...fieldsOf(value), [step]: replaceAt(fieldsOf(value)[step], rest, leaf) };

function paginateTag({ args: [list, , size], path: [root, ...path], context, body }: Call): string {
  const items = Symbol.iterator in fieldsOf(list) ? [...(list as Iterable<unknown>)] : [];
  const page_size = Number(text(size)) || 50, pages = Math.ceil(items.length / page_size);
  const current_page = Number(dig(context.globals, "current_page")), current_offset = (current_page - 1) * page_size;
  const part = (page: number, title: unknown = page) => (page < 1 || page > pages ? null : { title, url: `?page=${page}`, is_link: page !== current_page });
  return body({
    [root]: list == null ? context.getSync([root]) : replaceAt(context.getSync([root]), path, items.slice(current_offset, current_offset + page_size)),
    paginate: {
      page_size, pages, current_page, current_offset, items: items.length, page_param: "page",
      previous: part(current_page - 1, "&laquo; Previous"), next: part(current_page + 1, "Next &raquo;"), parts: pages > 1 ? Array.from({ length: pages }, (_, i) => part(i + 1)) : [],
    },
  });
}

function ifChangedTag({ context, body }: Call): string {
  const html = body(), previous = context.getRegister("ifchanged");
  context.setRegister("ifchanged", html);
  return html === previous ? "" : html;
}

/** Adds Shopify's tags. Those whose body is not Liquid are gone once a file is read. */
function setTags(liquid: Liquid, session: Session): void {
  delete liquid.tags.block; // LiquidJS's own, which is not Shopify's
  defineTag(liquid, "form", true, formTag);
  defineTag(liquid, "paginate", true, paginateTag);
  defineTag(liquid, "ifchanged", true, ifChangedTag);
  defineTag(liquid, "style", true, ({ body }) => `<style data-shopify>${body()}</style>`);
  defineTag(liquid, "section", false, ({ args }) => renderStaticSection(session, text(args[0])));
  defineTag(liquid, "sections", false, ({ args }) => renderGroup(session, text(args[0])));
  defineTag(liquid, "content_for", false, ({ args, options, context }) => contentFor(session, fieldsOf(context.globals), text(args[0]), options));
  defineTag(liquid, "layout", false, ({ args, path }) => {
    session.layout = path[0] === "none" ? false : text(args[0]);
    return "";
  });
  liquid.registerTag("assign", class extends AssignTag {
    override *render(context: Context): Generator<unknown, void, unknown> {
      yield* super.render(context);
      const scope = context.bottom() as Values, [name, written] = this.token.content.replace(/^\s*assign/, "").split("=").map((side) => side.trim());
      if (name in scope) scope[name] = asWritten(scope[name], written);
    }
  });
}

/** Liquid values, or a function that picks them from the store: `({ all_products }) => ({ product: all_products.mug })`. */
type Picked = Values | ((catalog: Catalog) => Values);

/** What every kind of rendering takes. */
interface Options {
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
class Session {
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

interface ComponentOptions extends Options {
  /** A section's or block's settings, in place of the preset's and the defaults. Name a resource by its handle. */
  settings?: Values;
  /** Its blocks, in place of the preset's. */
  blocks?: Block[];
  /** The preset to start from, by name or index, or false for none. The default is the first. */
  preset?: string | number | false;
  /** The arguments of a snippet or a static block. */
  args?: Picked;
  /** The page that the component is on, such as "product". Without one, a section or block sees a product, a collection, a blog, an article and a page. */
  template?: string;
}

function choosePreset(session: Session, { presets = [], default: fallback }: Schema, choice: ComponentOptions["preset"]): Preset | undefined {
  if (choice === undefined) return presets[0] ?? fallback;
  if (choice === false) return undefined;
  const names = presets.map((preset) => text(session.locale.fromSchema(preset.name)));
  const found = presets.find((preset, i) => [i, names[i], preset.name].includes(choice));
  if (!found) throw notFound("preset", String(choice), names);
  return found;
}

function renderComponent(alias: string, options: ComponentOptions): { session: Session; html: string } {
  const file = findComponent(alias), folder = posix.dirname(file), type = posix.basename(file, ".liquid");
  // A snippet that saw a product anyway would hide a missing argument.
  const session = new Session(options, options.template ?? (folder === "snippets" ? "index" : undefined));
  const { schema } = session.parts(file), { settings, blocks } = options, args = session.pick(options.args);
  checkBlock(session, schema, { type: alias, settings, blocks });
  const preset = choosePreset(session, schema, options.preset);
  const placed = { ...preset, type, id: "test", settings: { ...preset?.settings, ...settings }, blocks: blocks ?? preset?.blocks };
  switch (folder) {
    case "sections":
      return { session, html: renderSection(session, placed, { index: 1, index0: 0, location: "template" }) };
    case "blocks":
      return { session, html: renderBlock(session, placed, { ...session.globals, section: { id: "test", settings: {}, blocks: [] } }, args) };
    default:
      return { session, html: session.renderFile(file, session.globals, args) };
  }
}

/** Returns the HTML of a component, named by its alias ("@/sections/hero") or its file in the theme ("sections/hero.liquid"). */
async function render(alias: string, options: ComponentOptions = {}): Promise<string> {
  return renderComponent(alias, options).html;
}

function renderTemplate(session: Session, template: string): string {
  if (!hasFile(`templates/${template}.json`)) return session.renderFile(`templates/${template}.liquid`);
  const list = readJSON<SectionList>(`templates/${template}.json`), html = renderSectionList(session, list, "template");
  session.layout = list.layout ?? session.layout;
  if (!list.wrapper) return html;
  // A wrapper is written as a selector: main#id.class[name=value].
  const selector = list.wrapper.replace(/\[.*?\]/g, ""), all = (pattern: RegExp): string | null => selector.match(pattern)?.join(" ") ?? null;
  const attributes = Object.fromEntries([...list.wrapper.matchAll(/\[([\w-]+)=(.*?)\]/g)].map(([, name, value]) => [name, value]));
  return element(all(/^\w+/g) ?? "div", { id: all(/(?<=#)[\w-]+/g), class: all(/(?<=\.)[\w-]+/g), ...attributes }, html);
}

/** Returns a template, such as "index" or "page.contact", in its layout. The page holds its assets, so a browser shows it without a server. */
async function renderPage(template: string, options: Options = {}): Promise<string> {
  const session = new Session(options, template), content = renderTemplate(session, template), marker = "<!-- content_for_header -->";
  const globals = { ...session.globals, content_for_layout: content, content_for_header: marker };
  const page = session.layout === false ? content : session.renderFile(`layout/${session.layout}.liquid`, globals);
  // Only now is it known which files the layout renders.
  const header = componentAssets(session);
  return embedAssets(page.includes(marker) ? page.replace(marker, () => header) : page + header);
}

type PageWindow = Window & typeof globalThis;

/** Adds what themes call while they load, and jsdom lacks. With no layout, nothing matches and nothing is observed. */
function addBrowserAPIs(window: PageWindow): void {
  class Observer {
    observe(): void {}
    unobserve(): void {}
    disconnect(): void {}
  }
  Object.assign(window, {
    IntersectionObserver: Observer,
    ResizeObserver: Observer,
    Shopify: { designMode: false, routes: { root: "/" } },
    matchMedia: (media: string) => Object.assign(new window.EventTarget(), { media, matches: false, addListener() {}, removeListener() {} }),
    async fetch(url: string | URL) {
      const found = served(String(url));
      return new Response(found && new Uint8Array(found.body), { status: found ? 200 : 404 });
    },
  });
}

/** Opens a page that loads nothing but the theme's assets, and waits for its scripts. */
async function openWindow(page: string): Promise<PageWindow> {
  // Imported late, so that tests that only render need no DOM.
  const { JSDOM, ResourceLoader, VirtualConsole } = await import("jsdom");
  const resources = new ResourceLoader();
  resources.fetch = (url) => {
    const body = url.startsWith("data:") ? Buffer.from(url.slice(url.indexOf(",") + 1), "base64") : served(url)?.body;
    return Object.assign(Promise.resolve(body ?? Buffer.alloc(0)), { abort() {} });
  };
  const virtualConsole = new VirtualConsole().forwardTo(console, { jsdomErrors: "none" });
  return new Promise((resolve, reject) => {
    new JSDOM(page, {
      url: origin, runScripts: "dangerously", pretendToBeVisual: true, resources, virtualConsole,
      beforeParse(opened) {
        const window = opened as unknown as PageWindow, errors: unknown[] = [];
        let loaded = false;
        addBrowserAPIs(window);
        window.addEventListener("error", ({ error }) => (loaded ? console.error(error) : errors.push(error)));
        // The loader of shared scripts reports an error from a timer, which comes before this one.
        window.addEventListener("load", () => window.setTimeout(() => {
          loaded = true;
          if (errors.length === 0) return resolve(window);
          reject(errors[0]);
          setImmediate(() => window.close());
        }));
      },
    });
  });
}

interface MountOptions extends ComponentOptions {
  /** Files in assets/ that the layout would load first, such as "base.css" or "global.js". */
  assets?: string[];
}

/** A component in a window of its own. */
interface Mounted {
  window: Window & typeof globalThis;
  document: Document;
  /** Returns the first element that matches, or fails. */
  find<E extends Element = HTMLElement>(selector: string): E;
  /** Stops the window's timers. */
  close(): void;
}

/** Returns the tags with which a layout would load styles and scripts. */
function headOf(session: Session, assets: string[]): string {
  const shared = "snippets/built--shared.liquid";
  const tags = assets.map((name) => {
    needFile(`assets/${name}`);
    return name.endsWith(".css") ? element("link", { rel: "stylesheet", href: `/assets/${name}` }) : element("script", { defer: "", src: `/assets/${name}` }, "");
  });
  return (hasFile(shared) ? session.renderFile(shared) : "") + tags.join("") + componentAssets(session);
}

/** Renders a component into a new jsdom window, with the CSS and scripts of all that it rendered. A script's error fails it. */
async function mount(alias: string, options: MountOptions = {}): Promise<Mounted> {
  const { session, html } = renderComponent(alias, options);
  const window = await openWindow(`<!doctype html><head>${headOf(session, options.assets ?? [])}</head><body>${html}</body>`), { document } = window;
  function find<E extends Element>(selector: string): E {
    const found = document.querySelector<E>(selector);
    if (!found) throw new Error(`Nothing in ${alias} matches "${selector}":\n${document.body.innerHTML}`);
    return found;
  }
  return { window, document, find, close: () => window.close() };
}
