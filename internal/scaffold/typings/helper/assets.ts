import { extname } from "node:path";
import { origin } from "./globals";
import { drawing } from "./images";
import type { Session } from "./session";
import { hasFile, readBytes } from "./theme";
import { element } from "./values";

const mediaTypes: Record<string, string> = {
  ".css": "text/css", ".js": "text/javascript", ".json": "application/json", ".svg": "image/svg+xml", ".png": "image/png", ".jpg": "image/jpeg", ".woff2": "font/woff2",
};

/** Returns what the store serves at a URL: one of the theme's assets, or a drawn picture. */
export function served(url: string): { type: string; body: Buffer } | undefined {
  const address = new URL(url, origin), [, folder, name] = /^\/(assets|images)\/([^/]+)$/.exec(address.pathname) ?? [];
  if (address.origin !== origin) return undefined;
  if (folder === "images") return { type: mediaTypes[".svg"], body: Buffer.from(drawing(name)) };
  const file = `assets/${name?.replace(/%20/g, " ")}`;
  return folder && hasFile(file) ? { type: mediaTypes[extname(file)] ?? "application/octet-stream", body: readBytes(file) } : undefined;
}

const dataURL = (type: string, body: Buffer): string => `data:${type};base64,${body.toString("base64")}`;

/** Returns the CSS and scripts of the files that were rendered. As in Shopify, each script is deferred and has a function of its own. */
export function componentAssets(session: Session): string {
  const scripts = session.bodies("javascript").map((body) => element("script", { defer: "", charset: "utf-8", src: dataURL("text/javascript", Buffer.from(`(function () {${body}\n})();`)) }, ""));
  return `<style>${session.bodies("stylesheet").join("\n").replace(/<\/style/gi, "<\\/style")}</style>${scripts.join("")}`;
}

/** Puts what a page or a stylesheet loads from the store into it, so that it needs no server. */
export function embedAssets(source: string): string {
  return source.replace(/(?<=["'(\s,])\/(?:assets|images)\/[^\s"'(),<>\\]+/g, (url) => {
    const found = served(url);
    return found ? dataURL(found.type, found.type === "text/css" ? Buffer.from(embedURLs(found.body.toString())) : found.body) : url;
  });
}

/** Embeds the fonts and images that a stylesheet in assets/ names beside itself. */
const embedURLs = (css: string): string =>
  css.replace(/url\(\s*["']?(?:\.\/)?([\w.@-]+)["']?\s*\)/g, (whole, name: string) => {
    const found = served(`/assets/${name}`);
    return found ? `url(${dataURL(found.type, found.body)})` : whole;
  });
