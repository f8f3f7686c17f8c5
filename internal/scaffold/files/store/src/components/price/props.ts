import { defineProps } from "smelt/schema";

export const props = defineProps({
  amount: { type: "number", description: "The price, in cents" },
  was: { type: "number", optional: true, description: "The earlier price, shown if it is higher" },
});
