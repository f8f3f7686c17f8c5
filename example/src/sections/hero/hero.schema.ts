import { defineSchemaSection } from "smelt/schema";
import { paddingSettings } from "@/utilities/schemas/padding";

// There is no `blocks` list here: the build adds every private block in ./blocks.
export const schema = defineSchemaSection({
  name: "t:names.hero",
  tag: "section",
  settings: [
    { type: "text", id: "button_label", label: "t:labels.button_label", default: "Shop all" },
    { type: "url", id: "button_link", label: "t:labels.button_link", default: "/collections/all" },
    ...paddingSettings,
  ],
  presets: [{ name: "t:names.hero", blocks: [{ type: "./blocks/headline" }] }],
});
