import type { Values } from "./values";

export interface Resource {
  title: string;
  /** The default is made from the title. */
  handle?: string;
  /** More fields of the Liquid object, such as metafields. They win over the computed ones. */
  fields?: Values;
}

export interface Variant {
  /** A value for each of the product's options. */
  options?: string[];
  /** In cents. */
  price?: number;
  compare_at_price?: number;
  available?: boolean;
  fields?: Values;
}

/** A product. Its price and availability hold for each variant that has none. */
export interface Product extends Resource, Omit<Variant, "options"> {
  description?: string;
  vendor?: string;
  type?: string;
  tags?: string[];
  /** File names or URLs. The default is one drawn picture. */
  images?: string[];
  /** The names of the options, such as "Size". */
  options?: string[];
  variants?: Variant[];
}

export interface Collection extends Resource {
  description?: string;
  /** Handles. The default is every product. */
  products?: string[];
}

export interface Page extends Resource {
  content?: string;
}

export interface Article extends Page {
  author?: string;
  published_at?: string;
  tags?: string[];
}

export interface Blog extends Resource {
  articles?: Article[];
}

export interface Link {
  title: string;
  url: string;
  links?: Link[];
}

export interface Menu extends Resource {
  links: Link[];
}

export interface CartItem {
  /** A handle. The default is the first product. */
  product?: string;
  /** The variant's index, from 0. */
  variant?: number;
  quantity?: number;
  fields?: Values;
}

/** The data that a theme is rendered with. */
export interface Store {
  shop: { name?: string; currency?: string; money_format?: string; fields?: Values };
  products: Product[];
  collections: Collection[];
  blogs: Blog[];
  pages: Page[];
  menus: Menu[];
  cart: { items?: CartItem[]; note?: string; fields?: Values };
}

/** What a test gets for each part of the store that it does not give. */
export const defaultStore: Store = {
  shop: { name: "Test Store" },
  products: [
    { title: "Mug", price: 1800, description: "<p>Holds a large coffee.</p>", options: ["Color"], variants: [{ options: ["White"] }, { options: ["Blue"], price: 2000 }] },
    { title: "Bowl", price: 2400, compare_at_price: 3000, description: "<p>Deep enough for soup.</p>" },
    { title: "Plate", price: 2200, description: "<p>Flat, with a low rim.</p>" },
    { title: "Vase", price: 125000, available: false, description: "<p>One of a kind.</p>" },
  ],
  collections: [{ title: "Products", handle: "all" }, { title: "Featured", description: "<p>What we like best.</p>" }],
  blogs: [{ title: "News", articles: [{ title: "We are open", content: "<p>Come and look around.</p>" }, { title: "New glazes", content: "<p>Three colors for spring.</p>" }] }],
  pages: [{ title: "About", content: "<p>We make things for the table.</p>" }],
  menus: [
    { title: "Main menu", links: [{ title: "Home", url: "/" }, { title: "Shop", url: "/collections/all", links: [{ title: "Featured", url: "/collections/featured" }] }, { title: "News", url: "/blogs/news" }] },
    { title: "Footer", links: [{ title: "About", url: "/pages/about" }, { title: "Search", url: "/search" }] },
  ],
  cart: { items: [{ quantity: 2 }] },
};
