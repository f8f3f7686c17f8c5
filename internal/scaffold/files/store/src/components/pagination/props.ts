import { defineProps } from "smelt/schema";

export const props = defineProps({
  paginate: { type: "paginate" },
});
