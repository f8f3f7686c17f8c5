import { printed, text } from "./values";
import type { Values } from "./values";

/** Red, green and blue from 0 to 255, and alpha from 0 to 1. */
type RGBA = number[];

const clamp = (value: number, max: number): number => Math.min(max, Math.max(0, value));

function fromHSL(hue: number, saturation: number, lightness: number, alpha: number): RGBA {
  const l = clamp(lightness, 100) / 100, reach = (clamp(saturation, 100) / 100) * Math.min(l, 1 - l);
  const channel = (shift: number): number => {
    const k = (shift + hue / 30) % 12;
    return Math.round(255 * (l - reach * Math.max(-1, Math.min(k - 3, 9 - k, 1))));
  };
  return [channel(0), channel(8), channel(4), alpha];
}

function toHSL([r, g, b]: RGBA): [number, number, number] {
  const max = Math.max(r, g, b), min = Math.min(r, g, b), span = max - min;
  if (span === 0) return [0, 0, max / 2.55];
  const sector = max === r ? (g - b) / span + 6 : max === g ? (b - r) / span + 2 : (r - g) / span + 4;
  return [(sector % 6) * 60, (100 * span) / (255 - Math.abs(max + min - 255)), (max + min) / 5.1];
}

function parseColor(value: unknown): RGBA | undefined {
  const css = text(value).trim(), hex = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.exec(css)?.[1];
  if (hex) {
    const [r, g, b, a = 255] = (hex.length < 6 ? hex.replace(/./g, "$&$&") : hex).match(/../g)!.map((pair) => parseInt(pair, 16));
    return [r, g, b, Number((a / 255).toFixed(2))];
  }
  const [x, y, z, alpha = 1] = (css.match(/[\d.]+/g) ?? []).map(Number);
  if (z === undefined) return undefined;
  return css.startsWith("rgb") ? [x, y, z, alpha] : css.startsWith("hsl") ? fromHSL(x, y, z, alpha) : undefined;
}

const rgbText = ([r, g, b, a]: RGBA): string => (a === 1 ? `rgb(${r}, ${g}, ${b})` : `rgba(${r}, ${g}, ${b}, ${a})`);
const hexText = (color: RGBA): string => `#${color.slice(0, 3).map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
const colorText = (color: RGBA): string => (color[3] === 1 ? hexText(color) : rgbText(color));

function channelsOf(color: RGBA): Record<string, number> {
  const [red, green, blue, alpha] = color, [hue, saturation, lightness] = toHSL(color).map(Math.round);
  return { red, green, blue, alpha, hue, saturation, lightness };
}

/** Returns a color object, or nil if the value is no color. */
export function colorOf(value: unknown): Values | null {
  const color = parseColor(value), rgb = color?.slice(0, 3).join(" ");
  return color ? printed(text(value), { ...channelsOf(color), rgb, rgba: `${rgb} / ${color[3].toFixed(color[3] % 1 ? 2 : 1)}` }) : null;
}

const brightness = ([r, g, b]: RGBA): number => (299 * r + 587 * g + 114 * b) / 1000;

/** Returns the sum of a color's linear channels, each by its weight. */
const weigh = (color: RGBA, ...weights: number[]): number =>
  weights.reduce((sum, weight, i) => sum + weight * (color[i] <= 10 ? color[i] / 255 / 12.92 : ((color[i] / 255 + 0.055) / 1.055) ** 2.4), 0);

function oklchText(color: RGBA): string {
  const l = Math.cbrt(weigh(color, 0.41222, 0.53633, 0.05145)), m = Math.cbrt(weigh(color, 0.2119, 0.6807, 0.1074)), s = Math.cbrt(weigh(color, 0.0883, 0.28172, 0.62998));
  const a = 1.978 * l - 2.42859 * m + 0.45059 * s, b = 0.0259 * l + 0.78277 * m - 0.80867 * s;
  const hue = ((Math.atan2(b, a) * 180) / Math.PI + 360) % 360;
  return `oklch(${Math.round(21.045 * l + 79.362 * m - 0.407 * s)}% ${Number(Math.hypot(a, b).toFixed(2))} ${Math.round(hue)} / ${color[3].toFixed(1)})`;
}

const ofColor = (use: (color: RGBA, ...args: unknown[]) => unknown) => (value: unknown, ...args: unknown[]) => {
  const color = parseColor(value);
  return color && use(color, ...args);
};

const ofColors = (use: (a: RGBA, b: RGBA, amount: number) => unknown) =>
  ofColor((a, other, amount) => ofColor((b) => use(a, b, Number(text(amount))))(other));

const shiftHSL = (saturate: number, lighten: number) =>
  ofColor((color, amount) => {
    const [h, s, l] = toHSL(color), by = Number(text(amount));
    return colorText(fromHSL(h, s + saturate * by, l + lighten * by, color[3]));
  });

export const colorFilters = {
  color_to_rgb: ofColor(rgbText),
  color_to_hex: ofColor(hexText),
  color_to_oklch: ofColor(oklchText),
  color_to_hsl: ofColor((color) => {
    const [h, s, l] = toHSL(color).map(Math.round);
    return color[3] === 1 ? `hsl(${h}, ${s}%, ${l}%)` : `hsla(${h}, ${s}%, ${l}%, ${color[3]})`;
  }),
  hex_to_rgba: ofColor(([r, g, b], alpha = 1) => `rgba(${r},${g},${b},${text(alpha)})`),
  color_extract: ofColor((color, name) => channelsOf(color)[text(name)]),
  color_brightness: ofColor((color) => Number(brightness(color).toFixed(2))),
  color_lighten: shiftHSL(0, 1),
  color_darken: shiftHSL(0, -1),
  color_saturate: shiftHSL(1, 0),
  color_desaturate: shiftHSL(-1, 0),
  color_modify: ofColor((color, name, value) => {
    const hsl = toHSL(color), rgba = [...color], index = ["hue", "saturation", "lightness"].indexOf(text(name));
    if (index < 0) rgba[["red", "green", "blue", "alpha"].indexOf(text(name))] = Number(text(value));
    else hsl[index] = Number(text(value));
    return colorText(index < 0 ? rgba : fromHSL(...hsl, color[3]));
  }),
  color_mix: ofColors((a, b, percent) => colorText(a.map((channel, i) => Number(((channel * percent + b[i] * (100 - percent)) / 100).toFixed(i < 3 ? 0 : 2))))),
  color_difference: ofColors((a, b) => [0, 1, 2].reduce((sum, i) => sum + Math.abs(a[i] - b[i]), 0)),
  brightness_difference: ofColors((a, b) => Math.round(Math.abs(brightness(a) - brightness(b)))),
  color_contrast: ofColors((a, b) => {
    const light = [a, b].map((color) => weigh(color, 0.2126, 0.7152, 0.0722) + 0.05);
    return Number((Math.max(...light) / Math.min(...light)).toFixed(1));
  }),
};
