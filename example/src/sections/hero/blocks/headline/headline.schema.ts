import { defineSchemaBlock } from "smelt/schema";

// Private, because its folder is inside the hero's: no other section offers it.
export const schema = defineSchemaBlock({
  name: "t:names.headline",
  settings: [
    { type: "text", id: "heading", label: "t:labels.heading", default: "Welcome" },
    { type: "textarea", id: "text", label: "t:labels.text" },
  ],
  presets: [{ name: "t:names.headline" }],
});
