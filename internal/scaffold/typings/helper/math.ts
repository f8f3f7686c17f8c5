import { Drop } from "liquidjs";
import type { Token } from "liquidjs";
import { text } from "./values";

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
export const asWritten = (value: unknown, written = ""): unknown =>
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

export const mathFilters = {
  plus: arithmetic((a, b) => a + b),
  minus: arithmetic((a, b) => a - b),
  times: arithmetic((a, b) => a * b),
  divided_by: arithmetic((a, b) => a / b),
  modulo: arithmetic((a, b) => a - b * Math.floor(a / b)),
};
