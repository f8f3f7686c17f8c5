import { defineProps } from "smelt/schema";

export const props = defineProps({
  products: { type: "product[]" },
  limit: { type: "number", description: "The most to show" },
});
