import { defineSchemaSection } from "smelt/schema";

export const schema = defineSchemaSection({
  name: "Header",
  tag: "header",
  class: "header",
  enabled_on: { groups: ["header"] },
  settings: [{ type: "link_list", id: "menu", label: "Menu", default: "main-menu" }],
});
