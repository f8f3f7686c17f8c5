import { defineSchemaSection } from "smelt/schema";

export const schema = defineSchemaSection({
  name: "Not found",
  enabled_on: { templates: ["404"] },
});
