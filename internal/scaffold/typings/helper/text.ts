import { createHash, createHmac } from "node:crypto";
import { escapeHTML, handleize, text } from "./values";

const hash = (algorithm: string) => (value: unknown) => createHash(algorithm).update(text(value)).digest("hex");
const hmac = (algorithm: string) => (value: unknown, key: unknown) => createHmac(algorithm, text(key)).update(text(value)).digest("hex");
const camelize = (value: unknown): string => handleize(value).replace(/(?:^|[-_])(.)/g, (_, letter: string) => letter.toUpperCase());
const fromBase64 = (value: unknown): string => Buffer.from(text(value), "base64").toString();
const toBase64 = (value: unknown): string => Buffer.from(text(value)).toString("base64");

/** The filters for texts that LiquidJS lacks, or that Shopify has in another form. */
export const textFilters = {
  handleize,
  handle: handleize,
  escape: (value: unknown) => (value == null ? null : escapeHTML(value)),
  json: (value: unknown) => JSON.stringify(value ?? null).replace(/<\//g, "<\\/"),
  camelize,
  camelcase: camelize,
  pluralize: (count: unknown, one: unknown, many: unknown) => (Number(text(count)) === 1 ? one : many),
  format_code: (value: unknown) => text(value).replace(/.{4}(?=.)/g, "$& "),
  url_escape: (value: unknown) => encodeURI(text(value)),
  url_param_escape: (value: unknown) => encodeURI(text(value)).replace(/&/g, "%26"),
  highlight: (value: unknown, term: unknown) =>
    text(term) ? text(value).replace(new RegExp(text(term).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "gi"), '<strong class="highlight">$&</strong>') : value,
  base64_encode: toBase64,
  base64_decode: fromBase64,
  base64_url_safe_encode: (value: unknown) => toBase64(value).replace(/\+/g, "-").replace(/\//g, "_"),
  base64_url_safe_decode: fromBase64,
  md5: hash("md5"),
  sha1: hash("sha1"),
  sha256: hash("sha256"),
  hmac_sha1: hmac("sha1"),
  hmac_sha256: hmac("sha256"),
};
