import { defineSchemaSection } from "smelt/schema";

export const schema = defineSchemaSection({
  name: "Welcome",
  disabled_on: { groups: ["header", "footer"] },
  settings: [
    { type: "text", id: "heading", label: "Heading", default: "Good things, made to be used every day" },
    { type: "textarea", id: "text", label: "Text", default: "A small range, chosen with care and built to last." },
    { type: "image_picker", id: "image", label: "Image" },
  ],
  presets: [{ name: "Welcome" }],
});
