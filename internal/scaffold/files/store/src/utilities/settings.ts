import { defineSettings } from "smelt/schema";

export const perPage = defineSettings([
  { type: "range", id: "per_page", label: "Products per page", min: 8, max: 48, step: 4, default: 24 },
]);
