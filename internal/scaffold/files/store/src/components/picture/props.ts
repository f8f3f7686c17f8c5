import { defineProps } from "smelt/schema";

export const props = defineProps({
  image: { type: "image", optional: true, description: "Without one, a placeholder is shown" },
  sizes: { type: "string", description: "How wide it is shown, as in an img tag" },
  eager: { type: "boolean", optional: true, description: "Load it at once, for the top of a page" },
});
