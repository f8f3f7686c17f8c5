import { defineSchemaSection } from "smelt/schema";

export const schema = defineSchemaSection({
  name: "Product",
  enabled_on: { templates: ["product"] },
  blocks: [{ type: "@theme" }, { type: "@app" }],
});
