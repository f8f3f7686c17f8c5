import { imageOf, shapesFor } from "./images";
import { readText } from "./theme";
import { element, fieldsOf, listOf, named, text } from "./values";
import type { Values } from "./values";

// Liquid passes image_url's result on as a text, which image_tag knows more about.
const altOfURL = new Map<string, unknown>();

function imageURL(value: unknown, parameters: Values): string {
  const { featured_image, image, preview_image } = fieldsOf(value);
  const found = featured_image ?? image ?? preview_image ?? value, src = text(fieldsOf(found).src ?? found);
  if (!src || src === "[object Object]") return "";
  const query = new URLSearchParams(Object.entries(parameters).filter(([, each]) => each != null).map(([name, each]) => [name, text(each)])).toString();
  const url = (/^(\/|https?:)/.test(src) ? src : `/images/${encodeURIComponent(src)}`) + (query && (src.includes("?") ? "&" : "?") + query);
  altOfURL.set(url, fieldsOf(found).alt);
  return url;
}

function imageTag(value: unknown, ...args: unknown[]): string {
  const src = text(value), { widths, preload: _, ...attributes } = named(args);
  const query = new URLSearchParams(src.split("?")[1]), width = query.get("width") ?? query.get("height");
  const srcset = widths && text(widths).split(",").map((each) => `${src.replace(/\bwidth=\d+/, `width=${each.trim()}`)} ${each.trim()}w`).join(", ");
  return src && element("img", { src, alt: altOfURL.get(src) ?? "", srcset, width, height: query.get("height") ?? width, ...attributes });
}

function videoURL(video: unknown, ...args: unknown[]): string {
  const { host, type, external_id, id } = fieldsOf(video);
  const player = (host ?? type) === "vimeo" ? "https://player.vimeo.com/video" : "https://www.youtube.com/embed";
  return `${player}/${text(external_id ?? id)}?${new URLSearchParams(Object.entries(named(args)).map(([name, value]) => [name, text(value)]))}`;
}

const sizedURL = (image: unknown, size: unknown): string => imageURL(image, { width: /^\d+/.exec(text(size))?.[0] });
const sourcesOf = (media: unknown): Values[] => listOf(fieldsOf(media).sources);
const assetURL = (name: unknown): string => `/assets/${text(name)}`;
const shopifyURL = (name: unknown): string => `/shopify/${text(name)}`;

const mediaTags: Record<string, (media: unknown, ...args: unknown[]) => string> = {
  image: (media, ...args) => imageTag(imageURL(media, {}), ...args),
  video(media, ...args) {
    const { image_size: _, ...attributes } = named(args);
    return element("video", { playsinline: true, poster: imageURL(media, {}), ...attributes }, sourcesOf(media).map(({ url, mime_type }) => element("source", { src: url, type: mime_type })).join(""));
  },
  external_video: (media, ...args) => element("iframe", { src: typeof media === "string" ? media : videoURL(media), ...named(args) }, ""),
  model: (media, ...args) => element("model-viewer", { src: sourcesOf(media)[0]?.url, ...named(args) }, ""),
};

/** The filters for assets, images and videos. */
export const mediaFilters = {
  asset_url: assetURL,
  asset_img_url: assetURL,
  inline_asset_content: (name: unknown) => readText(`assets/${text(name)}`),
  shopify_asset_url: shopifyURL,
  global_asset_url: shopifyURL,
  file_url: (name: unknown) => `/files/${text(name)}`,
  stylesheet_tag: (href: unknown, ...args: unknown[]) => element("link", { href, rel: "stylesheet", media: named(args).media ?? "all" }),
  script_tag: (src: unknown) => element("script", { src }, ""),
  preload_tag: (href: unknown, ...args: unknown[]) => element("link", { href, rel: "preload", ...named(args) }),
  image_url: (image: unknown, ...args: unknown[]) => imageURL(image, named(args)),
  ...Object.fromEntries(["img_url", "product_img_url", "collection_img_url", "article_img_url", "file_img_url"].map((name) => [name, sizedURL])),
  image_tag: imageTag,
  img_tag: (image: unknown, alt: unknown = "", className?: unknown) => element("img", { src: imageURL(image, {}), alt, class: className }),
  placeholder_svg_tag: (name: unknown, className?: unknown) =>
    element("svg", { class: className, xmlns: "http://www.w3.org/2000/svg", viewBox: "0 0 100 100", preserveAspectRatio: "xMidYMid slice" }, shapesFor(text(name))),
  payment_type_img_url: (type: unknown) => imageURL(imageOf(`${text(type)}.svg`), {}),
  payment_type_svg_tag: (type: unknown, ...args: unknown[]) => element("svg", { role: "img", "aria-label": type, width: 38, height: 24, ...named(args) }, ""),
  external_video_url: videoURL,
  external_video_tag: mediaTags.external_video,
  video_tag: mediaTags.video,
  model_viewer_tag: mediaTags.model,
  media_tag: (media: unknown, ...args: unknown[]) => mediaTags[text(fieldsOf(media).media_type)]?.(media, ...args),
};
