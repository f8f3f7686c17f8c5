// Makes Shopify's tools use the data that their packages ship, so that no result needs the network.
import { createRequire } from "node:module";

const downloader: { downloadResource: () => Promise<never> } = createRequire(import.meta.url)(
  "@shopify/theme-check-docs-updater/dist/themeLiquidDocsDownloader",
);
downloader.downloadResource = () => Promise.reject(new Error("offline"));
