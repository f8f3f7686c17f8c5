import { defineSchemaSection } from "smelt/schema";

export const schema = defineSchemaSection({
  name: "Page",
  enabled_on: { templates: ["page"] },
});
