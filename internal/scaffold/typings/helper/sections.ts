import type { Session } from "./session";
import { checkSettings, fillSettings, savedData } from "./settings";
import type { Setting } from "./settings";
import { findComponent, readJSON } from "./theme";
import { dig, element, fieldsOf, text } from "./values";
import type { Values } from "./values";

/** A block, as in a preset or a JSON template. A section has the same form. */
export interface Block {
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

export type Preset = Omit<Block, "type"> & { name?: string };

export interface Schema {
  tag?: string | null;
  class?: string;
  settings?: Setting[];
  blocks?: { type: string; name?: string; settings?: Setting[] }[];
  presets?: Preset[];
  default?: Preset;
}

/** A JSON template or a section group. */
export interface SectionList {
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
export function checkBlock(session: Session, schema: Schema, { type, settings, blocks = [] }: Block): void {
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

export function renderSection(session: Session, section: Placed, place: { index?: number; index0?: number; location: string }, group?: string): string {
  const file = `sections/${section.type}.liquid`, { schema } = session.parts(file);
  return wrap("section", section.id, schema, session.renderFile(file, enter(session, "section", schema, section, session.globals, place)), group);
}

export function renderBlock(session: Session, block: Placed, outer: Values, variables?: Values): string {
  const file = blockFile(block.type), { schema } = session.parts(file);
  return wrap("block", block.id, schema, session.renderFile(file, enter(session, "block", schema, block, outer), variables));
}

/** The `content_for` tag. */
export function contentFor(session: Session, globals: Values, what: string, { type, id, ...options }: Values): string {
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

export function renderSectionList(session: Session, { sections = {}, order = Object.keys(sections) }: SectionList, location: string, group?: string): string {
  const shown = order.filter((id) => sections[id] && !sections[id].disabled);
  return shown.map((id, i) => renderSection(session, { ...sections[id], id }, { index: i + 1, index0: i, location }, group)).join("");
}

/** The `sections` tag. */
export function renderGroup(session: Session, name: string): string {
  const group = readJSON<SectionList & { type: string }>(`sections/${name}.json`);
  return renderSectionList(session, group, group.type, name);
}

/** The `section` tag. */
export function renderStaticSection(session: Session, type: string): string {
  const saved = (dig(savedData(), `sections.${type}`) as Preset | undefined) ?? session.parts(`sections/${type}.liquid`).schema.default;
  return renderSection(session, { ...saved, type, id: type }, { location: "static" });
}
