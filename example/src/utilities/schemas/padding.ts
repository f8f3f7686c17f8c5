import { defineSettings } from "smelt/schema";

const pixels = { type: "range", min: 0, max: 160, step: 8, unit: "px", default: 64 } as const;

/** The space above and below a section. Spread it into the section's settings. */
export const paddingSettings = defineSettings([
  { ...pixels, id: "padding_top", label: "t:labels.padding_top" },
  { ...pixels, id: "padding_bottom", label: "t:labels.padding_bottom" },
]);
