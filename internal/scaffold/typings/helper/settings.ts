import { withHandle } from "./catalog";
import type { Catalog } from "./catalog";
import { colorOf } from "./color";
import { fontOf } from "./font";
import { imageOf } from "./images";
import type { Session } from "./session";
import { hasFile, readJSON } from "./theme";
import { fieldsOf, notFound, printed, text } from "./values";
import type { Values } from "./values";

/** A setting in a schema. */
export interface Setting {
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
export function checkSettings(session: Session, owner: string, settings: Setting[] = [], given: Values = {}): void {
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
export function fillSettings(session: Session, into: Values, settings: Setting[] = [], saved: Values, globals: Values): Values {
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
export function savedData(): Values {
  const file = "config/settings_data.json", { current, presets } = hasFile(file) ? readJSON<Values>(file) : ({} as Values);
  return fieldsOf(typeof current === "string" ? fieldsOf(presets)[current] : current);
}

/** Fills in the global `settings`. */
export function fillThemeSettings(session: Session, given?: Values): void {
  const file = "config/settings_schema.json";
  const settings = (hasFile(file) ? [readJSON<{ settings?: Setting[] }[]>(file)].flat() : []).flatMap((group) => group.settings ?? []);
  checkSettings(session, "the theme", settings, given);
  fillSettings(session, fieldsOf(session.globals.settings), settings, { ...savedData(), ...given }, { ...session.globals });
}
