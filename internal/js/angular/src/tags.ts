// The tags for template literals that @angular-devkit/core has.

const tag =
  (shape: (text: string) => string) =>
  (parts: TemplateStringsArray, ...values: unknown[]): string =>
    shape(String.raw(parts, ...values));

export const oneLine = tag((text) => text.replace(/(\r?\n\s*)+/g, " ").trim());
export const stripIndents = tag((text) => text.replace(/^[ \t]+|[ \t]+$/gm, "").trim());
export const trimNewlines = tag((text) => text.replace(/^[\r\n]+|[\r\n]+$/g, ""));
export const indentBy = (spaces: number) => tag((text) => shared(text).replace(/^/gm, " ".repeat(spaces)));
export const stripIndent = tag(shared);

/** Removes the indentation that all lines share. */
function shared(text: string): string {
  const widths = (text.match(/^[ \t]*(?=\S)/gm) ?? []).map((indent) => indent.length);
  return widths.length === 0 ? text : text.replace(new RegExp(`^[ \\t]{${Math.min(...widths)}}`, "gm"), "").trim();
}
