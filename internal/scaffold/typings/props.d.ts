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
