import { defineSchemaSection } from "smelt/schema";

export const schema = defineSchemaSection({
  name: "Cart",
  enabled_on: { templates: ["cart"] },
});
