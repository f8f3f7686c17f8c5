import { defineProps } from "smelt/schema";

export const props = defineProps({
  menu: { type: "linklist", description: "Only its top level is shown" },
  label: { type: "string", description: "Its name for screen readers" },
});
