import { defineSchemaBlock } from "smelt/schema";

// Public, because it is in src/blocks: any section that takes theme blocks can offer it.
export const schema = defineSchemaBlock({
  name: "t:names.feature",
  settings: [
    { type: "text", id: "heading", label: "t:labels.heading", default: "Made to last" },
    { type: "textarea", id: "text", label: "t:labels.text" },
  ],
  presets: [{ name: "t:names.feature" }],
});
