import type { Catalog } from "./catalog";
import type { Store } from "./store";
import { fieldsOf, printed } from "./values";
import type { Values } from "./values";

export const origin = "https://store.test";

const routes = {
  root_url: "/", search_url: "/search", predictive_search_url: "/search/suggest", product_recommendations_url: "/recommendations/products",
  collections_url: "/collections", all_products_collection_url: "/collections/all", storefront_login_url: "/customer_authentication/login",
  ...Object.fromEntries(
    ["cart", "cart/add", "cart/change", "cart/clear", "cart/update", "account", "account/login", "account/logout", "account/register", "account/recover", "account/addresses", "account/profile"]
      .map((path) => [`${path.replace("/", "_")}_url`, `/${path}`]),
  ),
};

/** Returns Shopify's global objects on a template's page. With no template, there is one resource of every kind. */
export function globalsOf({ shop }: Store, catalog: Catalog, locale: string, template?: string): Values {
  const [path, suffix] = (template ?? "index").split(".");
  const name = path.slice(path.lastIndexOf("/") + 1);
  const kinds = { product: catalog.all_products, collection: catalog.collections, blog: catalog.blogs, article: catalog.articles, page: catalog.pages };
  const shown = Object.entries(kinds).filter(([kind]) => !template || kind === name || (kind === "blog" && name === "article"));
  const resources = Object.fromEntries(shown.map(([kind, handles]) => [kind, Object.values(handles)[0]]));
  const main = fieldsOf(resources[name]), url = main.url ?? (name === "index" ? "/" : `/${path}`);
  const { name: shopName = "Test Store", currency = "USD", money_format = "${{amount}}" } = shop;
  const language = { iso_code: locale, name: locale, endonym_name: locale, primary: true, root_url: "/" };
  const country = { iso_code: "US", name: "United States", currency: { iso_code: currency, symbol: money_format.replace(/\{\{.*\}\}/, "").trim() } };
  return {
    ...catalog, ...resources, closest: resources, routes,
    shop: {
      name: shopName, currency, money_format, money_with_currency_format: `${money_format} ${currency}`, url: origin, secure_url: origin,
      policies: [], enabled_payment_types: [], published_locales: [language], customer_accounts_enabled: true, ...shop.fields,
    },
    template: printed(suffix ? `${name}.${suffix}` : name, { name, suffix, directory: path.includes("/") ? path.split("/")[0] : null }),
    request: { design_mode: false, visual_preview_mode: false, host: new URL(origin).host, origin, path: url, page_type: path, locale: language },
    localization: { language, country, available_languages: [language], available_countries: [country] },
    search: { performed: false, terms: "", results: [], results_count: 0, filters: [], sort_options: [] },
    recommendations: { performed: false, products: [], products_count: 0 },
    page_title: main.title ?? shopName, canonical_url: origin + url, current_page: 1, content_for_header: "",
    powered_by_link: '<a href="https://www.shopify.com">Powered by Shopify</a>',
  };
}
