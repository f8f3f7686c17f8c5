// Prints Theme Check's errors for the theme in a folder, one a line. With --all, it prints warnings and notes too.
import { themeCheckRun } from "@shopify/theme-check-node";
import "./offline";

const errorSeverity = 0;
const { offenses } = await themeCheckRun(process.argv[2] ?? ".");
for (const offense of offenses.filter(({ severity }) => severity === errorSeverity || process.argv.includes("--all"))) {
  console.log(`${offense.uri}:${offense.start.line + 1}: ${offense.check}: ${offense.message}`);
}
