// Written by `smelt types`. Commit it, and do not edit it.

// Distilled from the JSON Schemas of github.com/Shopify/theme-liquid-docs (MIT licence, copyright Shopify Inc.) by `go generate`.
declare module "smelt/schema" {
  export type Setting =
    | { default?: unknown; id: string; info?: string; label: string; type: "article" }
    | { default?: unknown; id: string; info?: string; label: string; limit?: number; type: "article_list" }
    | { default?: unknown; id: string; info?: string; label: string; type: "blog" }
    | { default?: boolean; id: string; info?: string; label: string; type: "checkbox"; visible_if?: string }
    | { default?: unknown; id: string; info?: string; label: string; type: "collection" }
    | { default?: unknown; id: string; info?: string; label: string; limit?: number; type: "collection_list" }
    | { alpha?: boolean; default?: string; id: string; info?: string; label: string; placeholder?: string; type: "color"; visible_if?: string }
    | { default?: string; id: string; info?: string; label: string; type: "color_background"; visible_if?: string }
    | { default: { readonly [key: string]: string }; id: string; type: "color_palette" }
    | { default?: string; id: string; info?: string; label: string; type: "color_scheme"; visible_if?: string }
    | { definition: readonly (Extract<Setting, { type: "header" | "color" | "color_background" }>)[]; id: string; info?: unknown; role: { background: string | { gradient: string; solid: string }; icons: string; links: string; on_primary_button: string; on_secondary_button: string; primary_button: string | { gradient: string; solid: string }; primary_button_border: string; secondary_button: string | { gradient: string; solid: string }; secondary_button_border: string; text: string }; type: "color_scheme_group" }
    | { default: string; id: string; info?: string; label: string; type: "font_picker"; visible_if?: string }
    | { content: string; info?: string; type: "header"; visible_if?: string }
    | { default?: string; id: string; info?: string; label: string; placeholder?: string; type: "html"; visible_if?: string }
    | { default?: unknown; id: string; info?: string; label: string; type: "image_picker"; visible_if?: string }
    | { default?: string; id: string; info?: string; label: string; type: "inline_richtext"; visible_if?: string }
    | { default?: unknown; id: string; info?: string; label: string; type: "link_list"; visible_if?: string }
    | { default?: string; id: string; info?: string; label: string; type: "liquid"; visible_if?: string }
    | { default?: unknown; id: string; info?: string; label: string; metaobject_type: string; type: "metaobject" }
    | { default?: unknown; id: string; info?: string; label: string; limit?: number; metaobject_type: string; type: "metaobject_list" }
    | { default?: number; icon?: "text_align_left" | "text_align_center" | "text_align_right" | "text_title" | "text_in_columns" | "text_in_rows" | "layout_column_1" | "layout_columns_2" | "layout_columns_3" | "layout_rows_2" | "layout_block" | "layout_section" | "layout_header" | "layout_footer" | "layout_sidebar_left" | "layout_sidebar_right" | "arrow_up" | "arrow_down" | "arrow_left" | "arrow_right" | "dock_side" | "dock_floating" | "desktop" | "tablet" | "mobile" | "viewport_narrow" | "viewport_wide" | "maximize" | "minimize" | "image" | "images" | "slideshow" | "crop" | "rotate_left" | "rotate_right" | "product" | "product_list" | "collection" | "collection_list" | "cart" | "cart_discount" | "discount" | "payment" | "credit_card" | "currency_convert" | "money" | "cash_dollar" | "price_list" | "color" | "color_none" | "text_color" | "email" | "email_newsletter" | "email_follow_up" | "list_bulleted" | "list_numbered" | "search_list" | "sun" | "moon" | "corner_square" | "corner_round" | "corner_pill" | "view" | "hide"; id: string; info?: string; label: string; max?: number; min?: number; options?: readonly ({ icon?: "text_align_left" | "text_align_center" | "text_align_right" | "text_title" | "text_in_columns" | "text_in_rows" | "layout_column_1" | "layout_columns_2" | "layout_columns_3" | "layout_rows_2" | "layout_block" | "layout_section" | "layout_header" | "layout_footer" | "layout_sidebar_left" | "layout_sidebar_right" | "arrow_up" | "arrow_down" | "arrow_left" | "arrow_right" | "dock_side" | "dock_floating" | "desktop" | "tablet" | "mobile" | "viewport_narrow" | "viewport_wide" | "maximize" | "minimize" | "image" | "images" | "slideshow" | "crop" | "rotate_left" | "rotate_right" | "product" | "product_list" | "collection" | "collection_list" | "cart" | "cart_discount" | "discount" | "payment" | "credit_card" | "currency_convert" | "money" | "cash_dollar" | "price_list" | "color" | "color_none" | "text_color" | "email" | "email_newsletter" | "email_follow_up" | "list_bulleted" | "list_numbered" | "search_list" | "sun" | "moon" | "corner_square" | "corner_round" | "corner_pill" | "view" | "hide"; label?: string; value: number })[]; placeholder?: string; type: "number"; visible_if?: string }
    | { default?: unknown; id: string; info?: string; label: string; type: "page" }
    | { content: string; type: "paragraph"; visible_if?: string }
    | { default?: unknown; id: string; info?: string; label: string; type: "product" }
    | { default?: unknown; id: string; info?: string; label: string; limit?: number; type: "product_list" }
    | { default?: string; id: string; info?: string; label: string; options: readonly ({ icon?: never; label: string; value: string })[]; type: "radio"; visible_if?: string }
    | { default: number; id: string; info?: string; label: string; max: number; min: number; step?: number; type: "range"; unit?: string; visible_if?: string }
    | { default?: string; id: string; info?: string; label: string; type: "richtext"; visible_if?: string }
    | { default?: string; id: string; info?: string; label: string; options: readonly ({ group?: string; icon?: "text_align_left" | "text_align_center" | "text_align_right" | "text_title" | "text_in_columns" | "text_in_rows" | "layout_column_1" | "layout_columns_2" | "layout_columns_3" | "layout_rows_2" | "layout_block" | "layout_section" | "layout_header" | "layout_footer" | "layout_sidebar_left" | "layout_sidebar_right" | "arrow_up" | "arrow_down" | "arrow_left" | "arrow_right" | "dock_side" | "dock_floating" | "desktop" | "tablet" | "mobile" | "viewport_narrow" | "viewport_wide" | "maximize" | "minimize" | "image" | "images" | "slideshow" | "crop" | "rotate_left" | "rotate_right" | "product" | "product_list" | "collection" | "collection_list" | "cart" | "cart_discount" | "discount" | "payment" | "credit_card" | "currency_convert" | "money" | "cash_dollar" | "price_list" | "color" | "color_none" | "text_color" | "email" | "email_newsletter" | "email_follow_up" | "list_bulleted" | "list_numbered" | "search_list" | "sun" | "moon" | "corner_square" | "corner_round" | "corner_pill" | "view" | "hide"; label: string; value: string })[]; type: "select"; visible_if?: string }
    | { default?: string; id: string; info?: string; label: string; placeholder?: string; type: "text"; visible_if?: string }
    | { default?: "left" | "right" | "center"; id: string; info?: string; label: string; type: "text_alignment"; visible_if?: string }
    | { default?: string; id: string; info?: string; label: string; placeholder?: string; type: "textarea"; visible_if?: string }
    | { default?: string; id: string; info?: string; label: string; type: "url"; visible_if?: string }
    | { default?: unknown; id: string; info?: string; label: string; type: "video"; visible_if?: string }
    | { accept: readonly ("youtube" | "vimeo")[]; default?: unknown; id: string; info?: string; label: string; placeholder?: string; type: "video_url"; visible_if?: string };

  export interface SectionSchema { blocks?: readonly ({ type: string } | LocalBlock)[]; class?: string; default?: Pick<Preset, "settings" | "blocks">; disabled_on?: { groups?: readonly (string)[]; templates?: readonly ("*" | "404" | "article" | "blog" | "captcha" | "cart" | "collection" | "customers/account" | "customers/activate_account" | "customers/addresses" | "customers/login" | "customers/order" | "customers/register" | "customers/reset_password" | "gift_card" | "index" | "list-collections" | "metaobject" | "page" | "password" | "policy" | "product" | "search")[] }; enabled_on?: { groups?: readonly (string)[]; templates?: readonly ("*" | "404" | "article" | "blog" | "captcha" | "cart" | "collection" | "customers/account" | "customers/activate_account" | "customers/addresses" | "customers/login" | "customers/order" | "customers/register" | "customers/reset_password" | "gift_card" | "index" | "list-collections" | "metaobject" | "page" | "password" | "policy" | "product" | "search")[] }; limit?: number; locales?: { readonly [key: string]: { readonly [key: string]: string } }; max_blocks?: number; name?: string; presets?: readonly Preset[]; settings?: readonly Setting[]; tag?: "article" | "aside" | "div" | "footer" | "header" | "section" }

  export interface BlockSchema { blocks?: readonly { type: string }[]; class?: string; name?: string; presets?: readonly Preset[]; settings?: readonly Setting[]; tag?: string | null }

  export interface LocalBlock { limit?: number; name: string; settings?: readonly Setting[]; type: string }

  export interface Preset { block_order?: readonly (unknown)[]; blocks?: readonly PresetBlock[] | { readonly [id: string]: PresetBlock }; category?: string; name: string; settings?: { readonly [key: string]: number | boolean | string | readonly (string)[] } }

  export interface PresetBlock { block_order?: readonly (unknown)[]; blocks?: readonly PresetBlock[] | { readonly [id: string]: PresetBlock }; id?: string; name?: string; settings?: { readonly [key: string]: number | boolean | string | readonly (string)[] }; static?: boolean; type: string }

  /** Makes an error of each key, at any depth, that Shape does not have. */
  type Exact<T, Shape> = unknown extends Shape ? T
    : T extends readonly unknown[] ? { [I in keyof T]: Exact<T[I], Shape extends readonly (infer Item)[] ? Item : never> }
    : T extends object ? Members<T, Matching<T, Exclude<Extract<Shape, object>, readonly unknown[]>>>
    : T;
  type Matching<T, Shape> = Shape extends { type: infer Type } ? (T extends { type: Type } ? Shape : never) : Shape;
  type Member<Shape, Key> = Shape extends unknown ? (Key extends keyof Shape ? Shape[Key] : never) : never;
  type Members<T, Shape> = { [Key in keyof T]: [Member<Shape, Key>] extends [never] ? never : Exact<T[Key], Member<Shape, Key>> };

  export function defineSchemaSection<const T extends SectionSchema>(schema: T & NoInfer<Exact<T, SectionSchema>>): T;
  export function defineSchemaBlock<const T extends BlockSchema>(schema: T & NoInfer<Exact<T, BlockSchema>>): T;
  /** Checks a list of settings that schemas share. */
  export function defineSettings<const T extends readonly Setting[]>(settings: T & NoInfer<Exact<T, readonly Setting[]>>): T;
}

declare module "@augeo/smelt/schema" {
  export * from "smelt/schema";
}

declare module "*.css" {}

declare module "*.txt" {
  const text: string;
  export default text;
}

declare module "smelt/config" {
  /** What may differ from layer to layer. */
  export interface LayerSettings {
    minifyScripts?: boolean;
    minifyStylesheets?: boolean;
    /** Inline local `@import`s in stylesheets. */
    bundleStylesheets?: boolean;
    /** The oldest browsers to support, such as "safari15.4". */
    browsers?: readonly string[];
    /** Take the assets as they are: no minifying, lowering or CSS bundling. */
    dontProcess?: boolean;
    /** Whether `smelt dev` watches the layer. The default is true. */
    watchForChanges?: boolean;
  }

  /** A folder, a package, "package:sub", "!name" to drop one, or one with settings. */
  export type Layer =
    | string
    | (LayerSettings & { before?: string | readonly string[]; after?: string | readonly string[] } & (
        | { path: string; name?: string }
        | { name: string; path?: string }
      ));

  export interface Plugin {
    type: "scripts" | "stylesheets";
    extension: string;
    /** The program and its arguments. `{file}` and `{dir}` stand for the source's. */
    command: readonly string[];
    /** Globs of further files that the command reads. */
    inputs?: readonly string[];
    /** In seconds. The default is 30. */
    timeout?: number;
  }

  export interface Server {
    /** The default is 4020. */
    port?: number;
    /** Listen beyond this machine. */
    allowFromAll?: boolean;
    proxies?: readonly { prefix?: string; host?: string; port: number; proxyPrefix?: string }[];
  }

  export interface Environment extends LayerSettings {
    srcDir?: string;
    themeDir?: string;
    tsconfig?: string;
    /** A .json file to which the build writes what `smelt list --json` prints. */
    metadata?: string;
    /** Whether to use the built-in layer. The default is true. */
    baseline?: boolean;
    /** Strongest first. */
    layers?: readonly Layer[];
    plugins?: Readonly<Record<string, Plugin>> | readonly Plugin[];
    server?: Server;
  }

  export interface Config extends Environment {
    /** Settings that `--env NAME` lays over the others. */
    env?: Readonly<Record<string, Environment>>;
  }

  export function defineConfig(config: Config): Config;
}
