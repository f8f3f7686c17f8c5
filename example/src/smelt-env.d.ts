// Written by `smelt types`. Commit it, and do not edit it.

// Generated from the JSON Schemas of Shopify/theme-liquid-docs at 75925aa (Copyright Shopify Inc., MIT licence).
declare module "smelt/schema" {
  /** Checks a section's schema and returns it, with its literal types. */
  export function defineSchemaSection<const T extends SectionSchema>(schema: Checked<T, SectionSchema>): T;

  /** Checks a theme block's schema and returns it, with its literal types. */
  export function defineSchemaBlock<const T extends BlockSchema>(schema: Checked<T, BlockSchema>): T;

  /** Checks a list of settings that schemas share, and returns it. */
  export function defineSettings<const T extends Settings>(settings: Checked<T, Settings>): T;

  export interface AppBlockEntry {
    readonly type?: "@app";
  }

  export interface ArticleListSetting {
    readonly type: "article_list";
    readonly id: string;
    readonly label: string;
    readonly default?: unknown;
    readonly info?: string;
    readonly limit?: number;
  }

  export interface ArticleSetting {
    readonly type: "article";
    readonly id: string;
    readonly label: string;
    readonly default?: unknown;
    readonly info?: string;
  }

  export interface BlockSchema {
    readonly blocks?: ReadonlyArray<AppBlockEntry | ThemeBlockEntry | NamedBlockEntry>;
    readonly class?: string;
    readonly name?: string;
    readonly presets?: ReadonlyArray<Preset>;
    readonly settings?: Settings;
    readonly tag?: string | null;
  }

  export interface BlogSetting {
    readonly type: "blog";
    readonly id: string;
    readonly label: string;
    readonly default?: unknown;
    readonly info?: string;
  }

  export interface CheckboxSetting {
    readonly type: "checkbox";
    readonly id: string;
    readonly label: string;
    readonly default?: boolean;
    readonly info?: string;
    readonly visible_if?: string;
  }

  export interface CollectionListSetting {
    readonly type: "collection_list";
    readonly id: string;
    readonly label: string;
    readonly default?: unknown;
    readonly info?: string;
    readonly limit?: number;
  }

  export interface CollectionSetting {
    readonly type: "collection";
    readonly id: string;
    readonly label: string;
    readonly default?: unknown;
    readonly info?: string;
  }

  export interface ColorBackgroundSetting {
    readonly type: "color_background";
    readonly id: string;
    readonly label: string;
    readonly default?: string;
    readonly info?: string;
    readonly visible_if?: string;
  }

  export interface ColorPaletteSetting {
    readonly type: "color_palette";
    readonly id: string;
    readonly default: {
      readonly [key: string]: string;
    };
  }

  export interface ColorSchemeGroupSetting {
    readonly type: "color_scheme_group";
    readonly id: string;
    readonly definition: ReadonlyArray<{
      readonly type: "color";
      readonly id: string;
      readonly label: string;
      readonly alpha?: boolean;
      readonly default?: string;
      readonly info?: string;
      readonly placeholder?: string;
      readonly visible_if?: never;
    } | {
      readonly type: "color_background";
      readonly id: string;
      readonly label: string;
      readonly default?: string;
      readonly info?: string;
      readonly visible_if?: never;
    } | {
      readonly type: "header";
      readonly content: string;
      readonly info?: string;
      readonly visible_if?: never;
    }>;
    readonly role: {
      readonly background: string | GradientRole;
      readonly text: string;
      readonly primary_button: string | GradientRole;
      readonly secondary_button: string | GradientRole;
      readonly primary_button_border: string;
      readonly secondary_button_border: string;
      readonly on_primary_button: string;
      readonly on_secondary_button: string;
      readonly links: string;
      readonly icons: string;
    };
    readonly info?: unknown;
  }

  export interface ColorSchemeSetting {
    readonly type: "color_scheme";
    readonly id: string;
    readonly label: string;
    readonly default?: string;
    readonly info?: string;
    readonly visible_if?: string;
  }

  export interface ColorSetting {
    readonly type: "color";
    readonly id: string;
    readonly label: string;
    readonly alpha?: boolean;
    readonly default?: string;
    readonly info?: string;
    readonly placeholder?: string;
    readonly visible_if?: string;
  }

  export interface FontPickerSetting {
    readonly type: "font_picker";
    readonly id: string;
    readonly label: string;
    readonly default: string;
    readonly info?: string;
    readonly visible_if?: string;
  }

  export interface GradientRole {
    readonly solid: string;
    readonly gradient: string;
  }

  export interface HeaderSetting {
    readonly type: "header";
    readonly content: string;
    readonly info?: string;
    readonly visible_if?: string;
  }

  export interface HtmlSetting {
    readonly type: "html";
    readonly id: string;
    readonly label: string;
    readonly default?: string;
    readonly info?: string;
    readonly placeholder?: string;
    readonly visible_if?: string;
  }

  export interface ImagePickerSetting {
    readonly type: "image_picker";
    readonly id: string;
    readonly label: string;
    readonly default?: unknown;
    readonly info?: string;
    readonly visible_if?: string;
  }

  export interface InlineRichtextSetting {
    readonly type: "inline_richtext";
    readonly id: string;
    readonly label: string;
    readonly default?: string;
    readonly info?: string;
    readonly visible_if?: string;
  }

  export interface LinkListSetting {
    readonly type: "link_list";
    readonly id: string;
    readonly label: string;
    readonly default?: unknown;
    readonly info?: string;
    readonly visible_if?: string;
  }

  export interface LiquidSetting {
    readonly type: "liquid";
    readonly id: string;
    readonly label: string;
    readonly default?: string;
    readonly info?: string;
    readonly visible_if?: string;
  }

  export interface LocalBlockEntry {
    readonly type: string;
    readonly name: string;
    readonly limit?: number;
    readonly settings?: Settings;
  }

  export interface MetaobjectListSetting {
    readonly type: "metaobject_list";
    readonly id: string;
    readonly label: string;
    readonly metaobject_type: string;
    readonly default?: unknown;
    readonly info?: string;
    readonly limit?: number;
  }

  export interface MetaobjectSetting {
    readonly type: "metaobject";
    readonly id: string;
    readonly label: string;
    readonly metaobject_type: string;
    readonly default?: unknown;
    readonly info?: string;
  }

  export interface NamedBlockEntry {
    readonly type: string;
  }

  export type NumberOptions = ReadonlyArray<{
    readonly value: number;
    readonly icon?: SettingIcon;
    readonly label?: string;
  }>;

  export interface NumberSetting {
    readonly type: "number";
    readonly id: string;
    readonly label: string;
    readonly default?: number;
    readonly icon?: SettingIcon;
    readonly info?: string;
    readonly max?: number;
    readonly min?: number;
    readonly options?: NumberOptions;
    readonly placeholder?: string;
    readonly visible_if?: string;
  }

  export interface PageSetting {
    readonly type: "page";
    readonly id: string;
    readonly label: string;
    readonly default?: unknown;
    readonly info?: string;
  }

  export interface ParagraphSetting {
    readonly type: "paragraph";
    readonly content: string;
    readonly visible_if?: string;
  }

  export type Preset = PresetWithBlocks | PresetWithBlocksById;

  export type PresetBlocks = ReadonlyArray<{
    readonly type: string;
    readonly blocks?: PresetBlocks;
    readonly id?: string;
    readonly name?: string;
    readonly settings?: SettingValues;
    readonly static?: boolean;
  }>;

  export interface PresetBlocksById {
    readonly [key: string]: {
      readonly type: string;
      readonly block_order?: ReadonlyArray<unknown>;
      readonly blocks?: PresetBlocksById;
      readonly name?: string;
      readonly settings?: SettingValues;
      readonly static?: boolean;
    };
  }

  export interface PresetWithBlocks {
    readonly name: string;
    readonly blocks?: PresetBlocks;
    readonly category?: string;
    readonly settings?: SettingValues;
  }

  export interface PresetWithBlocksById {
    readonly name: string;
    readonly blocks: PresetBlocksById;
    readonly block_order?: ReadonlyArray<unknown>;
    readonly category?: string;
    readonly settings?: SettingValues;
  }

  export interface ProductListSetting {
    readonly type: "product_list";
    readonly id: string;
    readonly label: string;
    readonly default?: unknown;
    readonly info?: string;
    readonly limit?: number;
  }

  export interface ProductSetting {
    readonly type: "product";
    readonly id: string;
    readonly label: string;
    readonly default?: unknown;
    readonly info?: string;
  }

  export type RadioOptions = ReadonlyArray<{
    readonly value: string;
    readonly label: string;
    readonly icon?: never;
  }>;

  export interface RadioSetting {
    readonly type: "radio";
    readonly id: string;
    readonly label: string;
    readonly options: RadioOptions;
    readonly default?: string;
    readonly info?: string;
    readonly visible_if?: string;
  }

  export interface RangeSetting {
    readonly type: "range";
    readonly id: string;
    readonly label: string;
    readonly default: number;
    readonly min: number;
    readonly max: number;
    readonly info?: string;
    readonly step?: number;
    readonly unit?: string;
    readonly visible_if?: string;
  }

  export interface RichtextSetting {
    readonly type: "richtext";
    readonly id: string;
    readonly label: string;
    readonly default?: string;
    readonly info?: string;
    readonly visible_if?: string;
  }

  export interface SectionPlacement {
    readonly groups?: ReadonlyArray<string>;
    readonly templates?: ReadonlyArray<"*" | "404" | "article" | "blog" | "captcha" | "cart" | "collection" | "customers/account" | "customers/activate_account" | "customers/addresses" | "customers/login" | "customers/order" | "customers/register" | "customers/reset_password" | "gift_card" | "index" | "list-collections" | "metaobject" | "page" | "password" | "policy" | "product" | "search">;
  }

  export interface SectionSchema {
    readonly blocks?: ReadonlyArray<AppBlockEntry | ThemeBlockEntry | NamedBlockEntry | LocalBlockEntry>;
    readonly class?: string;
    readonly default?: {
      readonly blocks?: ReadonlyArray<{
        readonly type: string;
        readonly settings?: SettingValues;
      }>;
      readonly settings?: SettingValues;
    };
    readonly disabled_on?: SectionPlacement;
    readonly enabled_on?: SectionPlacement;
    readonly limit?: number;
    readonly locales?: {
      readonly [key: string]: {
        readonly [key: string]: string;
      };
    };
    readonly max_blocks?: number;
    readonly name?: string;
    readonly presets?: ReadonlyArray<Preset>;
    readonly settings?: Settings;
    readonly tag?: "article" | "aside" | "div" | "footer" | "header" | "section";
  }

  export type SelectOptions = ReadonlyArray<{
    readonly value: string;
    readonly label: string;
    readonly group?: string;
    readonly icon?: SettingIcon;
  }>;

  export interface SelectSetting {
    readonly type: "select";
    readonly id: string;
    readonly label: string;
    readonly options: SelectOptions;
    readonly default?: string;
    readonly info?: string;
    readonly visible_if?: string;
  }

  export type Setting =
    | ArticleSetting
    | ArticleListSetting
    | BlogSetting
    | CheckboxSetting
    | CollectionSetting
    | CollectionListSetting
    | ColorSetting
    | ColorBackgroundSetting
    | ColorPaletteSetting
    | ColorSchemeSetting
    | ColorSchemeGroupSetting
    | FontPickerSetting
    | HeaderSetting
    | HtmlSetting
    | ImagePickerSetting
    | InlineRichtextSetting
    | LinkListSetting
    | LiquidSetting
    | MetaobjectSetting
    | MetaobjectListSetting
    | NumberSetting
    | PageSetting
    | ParagraphSetting
    | ProductSetting
    | ProductListSetting
    | RadioSetting
    | RangeSetting
    | RichtextSetting
    | SelectSetting
    | TextSetting
    | TextAlignmentSetting
    | TextareaSetting
    | UrlSetting
    | VideoSetting
    | VideoUrlSetting;

  export type SettingIcon =
    | "text_align_left"
    | "text_align_center"
    | "text_align_right"
    | "text_title"
    | "text_in_columns"
    | "text_in_rows"
    | "layout_column_1"
    | "layout_columns_2"
    | "layout_columns_3"
    | "layout_rows_2"
    | "layout_block"
    | "layout_section"
    | "layout_header"
    | "layout_footer"
    | "layout_sidebar_left"
    | "layout_sidebar_right"
    | "arrow_up"
    | "arrow_down"
    | "arrow_left"
    | "arrow_right"
    | "dock_side"
    | "dock_floating"
    | "desktop"
    | "tablet"
    | "mobile"
    | "viewport_narrow"
    | "viewport_wide"
    | "maximize"
    | "minimize"
    | "image"
    | "images"
    | "slideshow"
    | "crop"
    | "rotate_left"
    | "rotate_right"
    | "product"
    | "product_list"
    | "collection"
    | "collection_list"
    | "cart"
    | "cart_discount"
    | "discount"
    | "payment"
    | "credit_card"
    | "currency_convert"
    | "money"
    | "cash_dollar"
    | "price_list"
    | "color"
    | "color_none"
    | "text_color"
    | "email"
    | "email_newsletter"
    | "email_follow_up"
    | "list_bulleted"
    | "list_numbered"
    | "search_list"
    | "sun"
    | "moon"
    | "corner_square"
    | "corner_round"
    | "corner_pill"
    | "view"
    | "hide";

  export interface SettingValues {
    readonly [key: string]: number | boolean | string | ReadonlyArray<string>;
  }

  export type Settings = ReadonlyArray<Setting>;

  export interface TextAlignmentSetting {
    readonly type: "text_alignment";
    readonly id: string;
    readonly label: string;
    readonly default?: "left" | "right" | "center";
    readonly info?: string;
    readonly visible_if?: string;
  }

  export interface TextSetting {
    readonly type: "text";
    readonly id: string;
    readonly label: string;
    readonly default?: string;
    readonly info?: string;
    readonly placeholder?: string;
    readonly visible_if?: string;
  }

  export interface TextareaSetting {
    readonly type: "textarea";
    readonly id: string;
    readonly label: string;
    readonly default?: string;
    readonly info?: string;
    readonly placeholder?: string;
    readonly visible_if?: string;
  }

  export interface ThemeBlockEntry {
    readonly type: "@theme";
  }

  export interface UrlSetting {
    readonly type: "url";
    readonly id: string;
    readonly label: string;
    readonly default?: string;
    readonly info?: string;
    readonly visible_if?: string;
  }

  export interface VideoSetting {
    readonly type: "video";
    readonly id: string;
    readonly label: string;
    readonly default?: unknown;
    readonly info?: string;
    readonly visible_if?: string;
  }

  export interface VideoUrlSetting {
    readonly type: "video_url";
    readonly id: string;
    readonly label: string;
    readonly accept: ReadonlyArray<"youtube" | "vimeo">;
    readonly default?: unknown;
    readonly info?: string;
    readonly placeholder?: string;
    readonly visible_if?: string;
  }

  // TypeScript lets an inferred type have extra keys, so Exact refuses them.
  type Checked<T, Shape> = [T] extends [Exact<T, Shape>] ? T : NoInfer<Exact<T, Shape>>;
  type Exact<T, Shape> = unknown extends Shape
    ? T
    : T extends Shape
      ? Same<T, Fitting<T, Shape>> extends true
        ? T
        : T extends readonly unknown[]
          ? { readonly [I in keyof T]: Exact<T[I], Item<Shape>> }
          : T extends object
            ? ExactKeys<T, Fitting<T, Shape>>
            : T
      : T;
  type ExactKeys<T, Shape> = {
    readonly [K in keyof T]: K extends Key<Shape> ? Exact<T[K], Member<Shape, K>> : UnknownKey<K> | undefined;
  };
  type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
  type Fitting<T, Shape> = Shape extends unknown ? (T extends Shape ? Shape : never) : never;
  type Item<Shape> = Shape extends readonly (infer I)[] ? I : never;
  type Key<Shape> = Shape extends unknown ? keyof Shape : never;
  type Member<Shape, K> = Shape extends unknown ? (K extends keyof Shape ? Shape[K] : never) : never;
  interface UnknownKey<K> {
    readonly unknownKey: K;
  }

  // Keeps the types above to this module.
  export {};
}

declare module "@augeo/smelt/schema" {
  export * from "smelt/schema";
}

/** A stylesheet that a script imports joins the component's stylesheet. */
declare module "*.css" {}

declare module "*.txt" {
  const text: string;
  export default text;
}

declare module "smelt/schema" {
  /** Checks the arguments that a snippet or block takes, and returns them. Export the result from props.ts as `props`. */
  export function defineProps<const T extends Props>(props: T & { [Name in keyof T]: Record<Exclude<keyof T[Name], keyof Prop>, never> }): T;

  export type Props = Readonly<Record<string, Prop>>;

  export interface Prop {
    /** As in LiquidDoc: a basic type or a Liquid object such as "product", with [] for a list. Without it, any value fits. */
    readonly type?: `${"string" | "number" | "boolean" | "object"}${"" | "[]"}` | (Lowercase<string> & {});
    readonly description?: string;
    /** Whether a call may leave it out. */
    readonly optional?: boolean;
  }
}

declare module "smelt/config" {
  /** The settings that each layer can have for itself. */
  export interface LayerSettings {
    minifyScripts?: boolean;
    minifyStylesheets?: boolean;
    /** Inline local `@import`s in stylesheets. */
    bundleStylesheets?: boolean;
    /** The oldest browsers to support, such as "safari15.4". */
    browsers?: readonly string[];
    /** Run scripts, and the packages that they import, in strict mode. */
    strictScripts?: boolean;
    /** Skip minifying, transpiling for `browsers`, inlining CSS imports and strict mode. */
    dontProcess?: boolean;
    /** Whether `smelt dev` watches the layer. The default is true. */
    watchForChanges?: boolean;
  }

  /** A folder, a package, "package:folder", "!name" to exclude a layer, or an object with settings. */
  export type Layer =
    | string
    | (LayerSettings & { before?: string | readonly string[]; after?: string | readonly string[] } & (
        | { path: string; name?: string }
        | { name: string; path?: string }
      ));

  export interface Plugin {
    type: "scripts" | "stylesheets";
    extension: string;
    /** The program and its arguments. `{file}` and `{dir}` are replaced with the source file and its folder. */
    command: readonly string[];
    /** Globs for the other files that the command reads. */
    inputs?: readonly string[];
    /** Skip the command while the file, its `inputs` and the command are unchanged. */
    cache?: boolean;
    /** In seconds. The default is 30. */
    timeout?: number;
  }

  export type Step = "clean-built" | "rewrite-renders" | "inline-assets" | "inject-schema";

  /** A step of your own in the build. Its module exports a function that takes the options and returns a rule. */
  export type Rule = { path: string; options?: Readonly<Record<string, unknown>> } & ({ before: Step; after?: never } | { after: Step; before?: never });

  export interface Server {
    /** The default is 4020. */
    port?: number;
    /** Accept connections from other machines. */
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
    /** The layers to inherit from, highest priority first. */
    layers?: readonly Layer[];
    plugins?: Readonly<Record<string, Plugin>> | readonly Plugin[];
    /** Include a module only once when several scripts import it. The layout must render "built--shared". */
    sharedScripts?: boolean;
    /** Scripts and stylesheets for the whole theme. "@/theme.ts" is built as assets/built--theme.js. */
    assets?: readonly string[];
    /** Imports that the page's import map resolves, such as "@theme/*". */
    externalScripts?: readonly string[];
    rules?: readonly Rule[];
    server?: Server;
  }

  export interface Config extends Environment {
    /** Named groups of settings. Apply one with `--env NAME`. */
    env?: Readonly<Record<string, Environment>>;
  }

  export function defineConfig(config: Config): Config;
}
