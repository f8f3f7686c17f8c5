// Nothing imports this file. tsc fails here if devkit.d.ts and the modules disagree.
/// <reference path="../devkit.d.ts" />
import type * as declared from "@angular-devkit/schematics";
import type { Context } from "./call";
import type { modules } from "./modules";
import type { Tree } from "./tree";

/** The names that only one side has. */
type Unmatched<A, B> = Exclude<keyof A, keyof B> | Exclude<keyof B, keyof A>;
type None<_ extends never> = true;
type Fits<_ extends Declared, Declared> = true;

type Provided = typeof modules;
type Core = typeof import("@angular-devkit/core");
type Tasks = typeof import("@angular-devkit/schematics/tasks");
type Workspaces = Provided["@angular-devkit/core"]["workspaces"];

export type Checks = [
  None<Unmatched<Provided["@angular-devkit/schematics"], typeof declared>>,
  None<Unmatched<Provided["@angular-devkit/core"], Core>>,
  None<Unmatched<Workspaces, Core["workspaces"]>>,
  None<Unmatched<Provided["@angular-devkit/schematics/tasks"], Tasks>>,
  None<Unmatched<Omit<Tree, "go">, declared.Tree>>,
  Fits<Tree, declared.Tree>,
  Fits<Context, declared.SchematicContext>,
  Fits<Provided["@angular-devkit/core"], Omit<Core, "workspaces">>,
  Fits<Provided["@angular-devkit/schematics/tasks"], Tasks>,
  Fits<Outline<Provided["@angular-devkit/schematics"]>, Outline<typeof declared>>,
];

/** The real Tree and Context have more than is declared, so only the other types are compared. */
type Plain<T> = T extends string | number | boolean | undefined ? T : object;
type Outline<Module> = {
  [Name in keyof Module]: Module[Name] extends (...args: infer Args) => infer Result ? (...args: Plains<Args>) => Plain<Result> : unknown;
};
type Plains<Args extends unknown[]> = { [I in keyof Args]: Plain<Args[I]> };
