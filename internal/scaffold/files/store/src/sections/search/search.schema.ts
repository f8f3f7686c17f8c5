import { defineSchemaSection } from "smelt/schema";
import { perPage } from "@/utilities/settings";

export const schema = defineSchemaSection({
  name: "Search",
  enabled_on: { templates: ["search"] },
  settings: [...perPage],
});
