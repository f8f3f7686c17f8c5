import { posix } from "node:path";
import { componentAssets, embedAssets } from "./assets";
import { checkBlock, renderBlock, renderSection, renderSectionList } from "./sections";
import type { Block, Preset, Schema, SectionList } from "./sections";
import { Session } from "./session";
import type { Options, Picked } from "./session";
import { findComponent, hasFile, readJSON } from "./theme";
import { element, notFound, text } from "./values";
import type { Values } from "./values";

export interface ComponentOptions extends Options {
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

export function renderComponent(alias: string, options: ComponentOptions): { session: Session; html: string } {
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
export async function render(alias: string, options: ComponentOptions = {}): Promise<string> {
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
export async function renderPage(template: string, options: Options = {}): Promise<string> {
  const session = new Session(options, template), content = renderTemplate(session, template), marker = "<!-- content_for_header -->";
  const globals = { ...session.globals, content_for_layout: content, content_for_header: marker };
  const page = session.layout === false ? content : session.renderFile(`layout/${session.layout}.liquid`, globals);
  // Only now is it known which files the layout renders.
  const header = componentAssets(session);
  return embedAssets(page.includes(marker) ? page.replace(marker, () => header) : page + header);
}
