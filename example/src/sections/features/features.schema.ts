import { defineSchemaSection } from "smelt/schema";
import { paddingSettings } from "@/utilities/schemas/padding";

const feature = { type: "@/blocks/feature" };

export const schema = defineSchemaSection({
  name: "t:names.features",
  tag: "section",
  settings: [
    { type: "text", id: "heading", label: "t:labels.heading", default: "Why shop here" },
    ...paddingSettings,
  ],
  blocks: [feature],
  presets: [{ name: "t:names.features", blocks: [feature, feature, feature] }],
});
