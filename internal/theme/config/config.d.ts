declare module "smelt/config" {
  /** What may differ from layer to layer. */
  export interface LayerSettings {
    minifyScripts?: boolean;
    minifyStylesheets?: boolean;
    /** Inline local `@import`s in stylesheets. */
    bundleStylesheets?: boolean;
    /** The oldest browsers to support, such as "safari15.4". */
    browsers?: readonly string[];
    /** Run scripts in strict mode, with all that they import. */
    strictScripts?: boolean;
    /** Take the assets as they are: no minifying, lowering, strict mode or CSS bundling. */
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
    /** Skip the command while the file, its `inputs` and the command are unchanged. */
    cache?: boolean;
    /** In seconds. The default is 30. */
    timeout?: number;
  }

  export type Step = "clean-built" | "rewrite-renders" | "inline-assets" | "inject-schema";

  /** A step of your own in the build. Its module exports a function from options to a rule. */
  export type Rule = { path: string; options?: Readonly<Record<string, unknown>> } & ({ before: Step; after?: never } | { after: Step; before?: never });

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
    /** Ship a module that several scripts import once. The layout must render "built--shared". */
    sharedScripts?: boolean;
    /** Theme-wide entries such as "@/theme.ts", which is built as assets/built--theme.js. */
    assets?: readonly string[];
    /** Names that are left to the page's import map, such as "@theme/*". */
    externalScripts?: readonly string[];
    rules?: readonly Rule[];
    server?: Server;
  }

  export interface Config extends Environment {
    /** Settings that `--env NAME` lays over the others. */
    env?: Readonly<Record<string, Environment>>;
  }

  export function defineConfig(config: Config): Config;
}
