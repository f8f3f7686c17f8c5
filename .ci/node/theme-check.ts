// Prints Theme Check's errors for the theme in a folder, one a line.
import { createRequire } from "node:module";
import { themeCheckRun } from "@shopify/theme-check-node";

// Use the data that the package ships, so that the result needs no network.
const downloader: { downloadResource: () => Promise<never> } = createRequire(import.meta.url)(
  "@shopify/theme-check-docs-updater/dist/themeLiquidDocsDownloader",
);
downloader.downloadResource = () => Promise.reject(new Error("offline"));

const errorSeverity = 0;
const { offenses } = await themeCheckRun(process.argv[2] ?? ".");
for (const offense of offenses.filter(({ severity }) => severity === errorSeverity)) {
  console.log(`${offense.uri}:${offense.start.line + 1}: ${offense.check}: ${offense.message}`);
}
