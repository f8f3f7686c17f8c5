import { defineProps } from "smelt/schema";

export const props = defineProps({
  image: { type: "image", optional: true, description: "Without one, a placeholder is shown" },
  sizes: { type: "string", description: "The sizes attribute of the img tag" },
  eager: { type: "boolean", optional: true, description: "Turns off lazy loading, for an image at the top of a page" },
});
