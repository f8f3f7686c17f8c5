import { defineConfig } from "smelt/config";

export default defineConfig({
  env: {
    // smelt build --env deploy
    deploy: { minifyScripts: true, minifyStylesheets: true, browsers: ["safari16", "chrome110", "firefox115"] },
  },
});
