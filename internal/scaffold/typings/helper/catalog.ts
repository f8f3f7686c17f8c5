import { imageOf } from "./images";
import type { Blog, Link, Product, Resource, Store } from "./store";
import { handleize, listOf, notFound, printed } from "./values";
import type { Values } from "./values";

/** Liquid objects by handle. As in Shopify, a loop goes over the objects. */
export type Handles = Record<string, Values>;

function byHandle(list: Values[]): Handles {
  const handles: Handles = Object.fromEntries(list.map((item) => [item.handle, item]));
  return Object.defineProperty(handles, Symbol.iterator, { value: () => list.values() });
}

export function withHandle(handles: Handles, kind: string, handle: string): Values {
  if (!Object.hasOwn(handles, handle)) throw notFound(`${kind} in the store with the handle`, handle, Object.keys(handles));
  return handles[handle];
}

const published = "2024-03-01T12:00:00Z";

function identify(resource: Resource, index: number, folder: string) {
  const handle = resource.handle ?? handleize(resource.title);
  return { id: index + 1, title: resource.title, handle, url: `${folder}/${handle}`, published_at: published, created_at: published };
}

function productOf(product: Product, index: number): Values {
  const base = identify(product, index, "/products");
  const options = product.options ?? ["Title"];
  const variants = (product.variants?.length ? product.variants : [{}]).map(({ fields, options: values = ["Default Title"], ...own }, i) => {
    const id = base.id * 1000 + i + 1;
    return {
      id, title: values.join(" / "), url: `${base.url}?variant=${id}`, options: values, option1: values[0], option2: values[1], option3: values[2],
      price: product.price ?? 1000, compare_at_price: product.compare_at_price ?? null, available: product.available ?? true,
      inventory_policy: "deny", requires_shipping: true, taxable: true, quantity_rule: { min: 1, max: null, increment: 1 },
      quantity_price_breaks: [], selling_plan_allocations: [], store_availabilities: [], ...own, ...fields,
    };
  });
  const first = variants.find((variant) => variant.available) ?? variants[0];
  const range = (name: string, all: number[]): Values => {
    const min = all.length ? Math.min(...all) : 0, max = Math.max(0, ...all);
    return { [name]: all.length ? min : null, [`${name}_min`]: min, [`${name}_max`]: max, [`${name}_varies`]: min !== max };
  };
  const images = (product.images ?? [`${base.handle}.jpg`]).map((src, i) => imageOf(src, product.title, i + 1));
  const withValues = options.map((name, i) => ({
    name, position: i + 1, selected_value: first.options[i],
    values: [...new Set(variants.map((variant) => variant.options[i]))].map((value, j) => {
      const having = variants.filter((variant) => variant.options[i] === value);
      return printed(value, { id: base.id * 1000 + i * 100 + j, name: value, selected: value === first.options[i], available: having.some((variant) => variant.available), variant: having[0] });
    }),
  }));
  return {
    ...base, object_type: "product", description: product.description ?? "", content: product.description ?? "", vendor: product.vendor ?? "", type: product.type ?? "", tags: product.tags ?? [],
    ...range("price", variants.map((variant) => variant.price)), ...range("compare_at_price", variants.flatMap((variant) => variant.compare_at_price ?? [])),
    available: first.available, variants, variants_count: variants.length, has_only_default_variant: !product.options,
    first_available_variant: first.available ? first : null, selected_or_first_available_variant: first,
    options, options_with_values: withValues, options_by_name: Object.fromEntries(withValues.map((option) => [option.name.toLowerCase(), option])),
    images, media: images, featured_image: images[0], featured_media: images[0], selling_plan_groups: [], ...product.fields,
  };
}

const distinct = (list: Values[], field: string): unknown[] => [...new Set(list.flatMap((item) => item[field] || []))];

function blogOf(blog: Blog, index: number): Values {
  const base = identify(blog, index, "/blogs");
  const articles = (blog.articles ?? []).map(({ fields, content = "", ...own }, i) => {
    const article = identify(own, i, base.url);
    return {
      ...article, object_type: "article", author: "Sam Potter", tags: [], content, excerpt: "", excerpt_or_content: content, comments: [], comments_count: 0,
      image: imageOf(`${article.handle}.jpg`, own.title), ...own, handle: `${base.handle}/${article.handle}`, ...fields,
    };
  });
  return { ...base, articles, articles_count: articles.length, all_tags: distinct(articles, "tags"), tags: distinct(articles, "tags"), ...blog.fields };
}

function linksOf(list: Link[] = []): { links: Values[]; levels: number } {
  const links = list.map((link) => ({ ...link, handle: handleize(link.title), type: "http_link", active: false, current: false, child_active: false, ...linksOf(link.links) }));
  return { links, levels: Math.max(0, ...links.map((link) => link.levels + 1)) };
}

function cartOf({ cart, shop }: Store, products: Handles): Values {
  const fallback = Object.keys(products)[0];
  const items = (cart.items ?? []).filter((item) => item.product ?? fallback).map(({ product: handle = fallback, variant: index = 0, quantity = 1, fields }, i) => {
    const product = withHandle(products, "product", handle), variants = listOf(product.variants), variant = variants[index];
    if (!variant) throw notFound(`variant of "${handle}" at the index`, String(index), Object.keys(variants));
    const price = Number(variant.price), total = price * quantity;
    return {
      id: variant.id, key: `${variant.id}:${i}`, index: i, product, product_id: product.id, variant, variant_id: variant.id, quantity, url: variant.url, vendor: product.vendor,
      title: product.has_only_default_variant ? product.title : `${product.title} - ${variant.title}`, image: product.featured_image, url_to_remove: `/cart/change?line=${i + 1}&quantity=0`,
      options_with_values: listOf(product.options_with_values).map(({ name }, j) => ({ name, value: listOf(variant.options)[j] })),
      price, original_price: price, final_price: price, line_price: total, original_line_price: total, final_line_price: total,
      properties: {}, discount_allocations: [], line_level_discount_allocations: [], item_components: [], ...fields,
    };
  });
  const total = items.reduce((sum, item) => sum + item.final_line_price, 0);
  return {
    items, item_count: items.reduce((sum, item) => sum + item.quantity, 0), "empty?": items.length === 0, note: cart.note, attributes: {}, currency: { iso_code: shop.currency ?? "USD" },
    total_price: total, original_total_price: total, items_subtotal_price: total, checkout_charge_amount: total, total_discount: 0,
    discount_applications: [], cart_level_discount_applications: [], ...cart.fields,
  };
}

/** The store as Liquid objects, under Shopify's names. */
export type Catalog = Record<"all_products" | "collections" | "blogs" | "articles" | "pages" | "linklists", Handles> & { cart: Values };

export function catalogOf(store: Store): Catalog {
  const all_products = byHandle(store.products.map(productOf)), blogs = store.blogs.map(blogOf);
  const collections = store.collections.map((collection, i) => {
    const products = collection.products?.map((handle) => withHandle(all_products, "product", handle)) ?? Object.values(all_products);
    return {
      ...identify(collection, i, "/collections"), description: collection.description ?? "", products, products_count: products.length, all_products_count: products.length,
      featured_image: products[0]?.featured_image, all_tags: distinct(products, "tags"), all_vendors: distinct(products, "vendor"), all_types: distinct(products, "type"),
      filters: [], default_sort_by: "manual", sort_options: [{ name: "Featured", value: "manual" }, { name: "Price, low to high", value: "price-ascending" }], ...collection.fields,
    };
  });
  return {
    all_products, collections: byHandle(collections), blogs: byHandle(blogs), articles: byHandle(blogs.flatMap((blog) => listOf(blog.articles))),
    pages: byHandle(store.pages.map((page, i) => ({ ...identify(page, i, "/pages"), object_type: "page", content: page.content ?? "", ...page.fields }))),
    linklists: byHandle(store.menus.map((menu, i) => ({ ...identify(menu, i, ""), ...linksOf(menu.links), ...menu.fields }))),
    cart: cartOf(store, all_products),
  };
}
