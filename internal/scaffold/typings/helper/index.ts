// What tests import. Smelt joins this folder's files into one module, so every name at
// the top of a file must be unique, and each import must be one line of plain names.
export { mount } from "./mount";
export { render, renderPage } from "./render";
export { defaultStore } from "./store";
export type { Mounted, MountOptions } from "./mount";
export type { ComponentOptions } from "./render";
export type { Block } from "./sections";
export type { Options } from "./session";
export type { Article, Blog, CartItem, Collection, Link, Menu, Page, Product, Store, Variant } from "./store";
