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
