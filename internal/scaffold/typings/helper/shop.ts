import { dig, element, escapeHTML, fieldsOf, handleize, listOf, named, text } from "./values";
import type { Values } from "./values";

/** Fills in a money format, such as "{{amount_with_comma_separator}} €". */
function formatMoney(cents: unknown, format: unknown): string {
  if (text(cents) === "") return "";
  return text(format).replace(/\{\{\s*(\w+)\s*\}\}/g, (_, style: string) => {
    const [group, point] = style.includes("period_and_space") ? " ." : style.includes("space") ? " ," : style.includes("comma") ? ".," : style.includes("apostrophe") ? "'." : ",.";
    const [whole, decimals] = ((Number(text(cents)) || 0) / 100).toFixed(style.includes("no_decimals") ? 0 : 2).split(".");
    return whole.replace(/\B(?=(\d{3})+$)/g, group) + (decimals ? point + decimals : "");
  });
}

const linkTo = (label: unknown, href: unknown, ...args: unknown[]): string =>
  element("a", { href, title: typeof args[0] === "string" ? args[0] : null, ...named(args) }, text(label));
const listingURL = (kind: string) => (name: unknown) => `/collections/${kind}?q=${encodeURIComponent(text(name))}`;

/** Returns the filters for prices, the cart, links and Shopify's own markup. */
export function shopFilters(globals: Values) {
  const shop = fieldsOf(globals.shop);
  const money = (cents: unknown): string => formatMoney(cents, shop.money_format);
  const currentTags = (): unknown[] => listOf(globals.current_tags);
  const tagLink = (label: unknown, tags: unknown[]): string => linkTo(label, [dig(globals, "collection.url") ?? dig(globals, "blog.url"), tags.map(handleize).join("+")].filter(Boolean).join("/"));
  const metafieldText = (field: unknown): string => [fieldsOf(field).value].flat().map(text).join(", ");
  return {
    money,
    money_with_currency: (cents: unknown) => formatMoney(cents, shop.money_with_currency_format),
    money_without_currency: (cents: unknown) => formatMoney(cents, /\{\{.*?\}\}/.exec(text(shop.money_format))?.[0]),
    money_without_trailing_zeros: (cents: unknown) => money(cents).replace(/[.,]00(?!\d)/, ""),
    money_amount: (cents: unknown) => (Number(text(cents)) / 100).toFixed(2),
    weight_with_unit: (grams: unknown, unit = "kg") => `${Number((Number(text(grams)) / ({ kg: 1000, lb: 453.592, oz: 28.3495 }[unit] ?? 1)).toFixed(2))} ${unit}`,
    unit_price_with_measurement(price: unknown, measurement: unknown) {
      const { reference_value, reference_unit } = fieldsOf(measurement);
      return `${typeof price === "number" ? money(price) : text(price)}/${reference_value === 1 ? "" : text(reference_value)}${text(reference_unit)}`;
    },
    item_count_for_variant: (cart: unknown, id: unknown) => listOf(fieldsOf(cart).items).reduce((sum, item) => sum + (item.variant_id === id ? Number(item.quantity) : 0), 0),
    line_items_for: (cart: unknown, owner: unknown) => listOf(fieldsOf(cart).items).filter((item) => [item.product_id, item.variant_id].includes(fieldsOf(owner).id)),
    link_to: linkTo,
    url_for_type: listingURL("types"),
    url_for_vendor: listingURL("vendors"),
    link_to_type: (name: unknown, ...args: unknown[]) => linkTo(name, listingURL("types")(name), text(name), ...args),
    link_to_vendor: (name: unknown, ...args: unknown[]) => linkTo(name, listingURL("vendors")(name), text(name), ...args),
    link_to_tag: (label: unknown, tag: unknown) => tagLink(label, [tag]),
    link_to_add_tag: (label: unknown, tag: unknown) => tagLink(label, [...new Set([...currentTags(), tag])]),
    link_to_remove_tag: (label: unknown, tag: unknown) => tagLink(label, currentTags().filter((each) => each !== tag)),
    highlight_active_tag: (tag: unknown) => (currentTags().includes(tag) ? element("span", { class: "active" }, text(tag)) : tag),
    within: (url: unknown, collection: unknown) => text(fieldsOf(collection).url) + text(url),
    sort_by: (url: unknown, order: unknown) => `${text(url)}${text(url).includes("?") ? "&" : "?"}sort_by=${text(order)}`,
    ...Object.fromEntries(
      ["login", "logout", "register"].map((page) => [`customer_${page}_link`, (label: unknown) => linkTo(label, `/account/${page}`, ["id", `customer_${page}_link`])]),
    ),
    metafield_text: metafieldText,
    metafield_tag: (field: unknown) => field && element("span", { class: `metafield-${text(fieldsOf(field).type)}` }, escapeHTML(metafieldText(field))),
    format_address(address: unknown) {
      const lines = [["name"], ["company"], ["address1"], ["address2"], ["city", "province_code", "zip"], ["country"]];
      return `<p>${lines.map((line) => line.map((field) => escapeHTML(fieldsOf(address)[field])).filter(Boolean).join(" ")).filter(Boolean).join("<br>")}</p>`;
    },
    default_errors: (errors: unknown) =>
      errors && `<div class="errors"><ul>${Object.values(fieldsOf(fieldsOf(errors).messages)).map((message) => `<li>${escapeHTML(message)}</li>`).join("")}</ul></div>`,
    default_pagination: (paginate: unknown) =>
      listOf(fieldsOf(paginate).parts).map(({ title, url, is_link }) => element("span", { class: is_link ? "page" : "page current" }, is_link ? linkTo(title, url) : text(title))).join(" "),
    structured_data: (resource: unknown) =>
      JSON.stringify({ "@context": "http://schema.org/", "@type": fieldsOf(resource).variants ? "Product" : "Article", name: fieldsOf(resource).title }).replace(/</g, "\\u003c"),
    standard_event_data: (resource: unknown) => JSON.stringify({ id: fieldsOf(resource).id }),
    // Shopify's own scripts fill these in.
    payment_button: () => '<div class="shopify-payment-button"></div>',
    payment_terms: () => "<shopify-payment-terms></shopify-payment-terms>",
    login_button: () => "<shop-login-button></shop-login-button>",
    avatar: () => "<shop-user-avatar></shop-user-avatar>",
    currency_selector: (_: unknown, ...args: unknown[]) => element("select", { name: "currency", ...named(args) }, element("option", {}, escapeHTML(shop.currency))),
  };
}
