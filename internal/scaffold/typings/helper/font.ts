import { fieldsOf, printed, text } from "./values";
import type { Values } from "./values";

/** Returns the font for a handle such as "work_sans_n4". */
export function fontOf(handle: string): Values {
  const [, name = handle, style = "n", weight = "4"] = /^(.+)_([nio])(\d)$/.exec(handle) ?? [];
  const family = name.replace(/_/g, " ").replace(/\b\w/g, (letter) => letter.toUpperCase());
  return printed(handle, { family: family.includes(" ") ? `"${family}"` : family, fallback_families: "sans-serif", style: style === "n" ? "normal" : "italic", weight: Number(weight) * 100, "system?": false });
}

export const fontFilters = {
  font_url: (font: unknown, format = "woff2") => font && `/fonts/${text(font)}.${format}`,
  font_face(font: unknown) {
    // Shopify's font files are not at hand, so the rule names an installed font.
    const { family, weight, style } = fieldsOf(font);
    return font && `@font-face { font-family: ${family}; font-weight: ${weight}; font-style: ${style}; src: local(${family}); }`;
  },
  font_modify(font: unknown, property: string, value: unknown) {
    if (!font) return null;
    const now = Number(fieldsOf(font).weight), to = text(value);
    const words: Record<string, number> = { normal: 400, bold: 700, bolder: now < 400 ? 400 : now < 600 ? 700 : 900, lighter: now < 600 ? 100 : now < 800 ? 400 : 700 };
    return printed(text(font), { ...fieldsOf(font), [property]: property === "weight" ? (words[to] ?? Number(to) + (/^[+-]/.test(to) ? now : 0)) : to });
  },
};
