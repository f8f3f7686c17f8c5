import { defineSchemaSection } from "smelt/schema";

export const schema = defineSchemaSection({
  name: "Featured products",
  disabled_on: { groups: ["header", "footer"] },
  settings: [
    { type: "text", id: "heading", label: "Heading", default: "Our favorites" },
    { type: "collection", id: "collection", label: "Collection", info: "Leave empty for all products." },
    { type: "range", id: "count", label: "Products", min: 4, max: 16, step: 4, default: 4 },
  ],
  presets: [{ name: "Featured products" }],
});
