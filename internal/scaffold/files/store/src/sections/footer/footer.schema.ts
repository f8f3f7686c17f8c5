import { defineSchemaSection } from "smelt/schema";

export const schema = defineSchemaSection({
  name: "Footer",
  tag: "footer",
  class: "footer",
  enabled_on: { groups: ["footer"] },
  settings: [{ type: "link_list", id: "menu", label: "Menu", default: "footer" }],
});
