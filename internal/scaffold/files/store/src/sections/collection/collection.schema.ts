import { defineSchemaSection } from "smelt/schema";
import { perPage } from "@/utilities/settings";

export const schema = defineSchemaSection({
  name: "Collection",
  enabled_on: { templates: ["collection"] },
  settings: [...perPage],
});
