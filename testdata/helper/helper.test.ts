// Runs in the project of theme.txtar, beside a copy of Shopify's reference.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { mount, render, renderPage } from "./test/smelt";

function snippet(name, source) {
  writeFileSync(`shop/snippets/${name}.liquid`, source);
  onTestFinished(() => rmSync(`shop/snippets/${name}.liquid`, { force: true }));
  return `snippets/${name}.liquid`;
}

const liquid = (source, options = {}) => render(snippet("probe", source), options);
const flat = async (alias, options = {}) => (await render(alias, options)).replace(/\n/g, "");

test("a section starts from its defaults and its first preset", async () => {
  expect(await flat("@/sections/shelf")).toBe(
    '<section id="shopify-section-test" class="shopify-section shelf"><h2>From the schema</h2>[|#eeeeee|1]' +
      '<div id="shopify-block-group" class="shopify-block">(<p>deep</p>)</div><p>Vase!</p></section>',
  );
  expect(await flat("@/sections/shelf", { preset: "Bare" })).toContain("Bare title</h2>[|#eeeeee|0]<p>plain!</p>");
  expect(await flat("@/sections/shelf", { preset: false })).toContain("From the schema</h2>[|#eeeeee|0]");
});

test("a test chooses settings and blocks", async () => {
  const blocks = [{ type: "@/blocks/text", settings: { text: "{{ closest.product.title }}" } }, { type: "@/blocks/text", disabled: true }];
  expect(await flat("@/sections/shelf", { settings: { product: "bowl", scheme: "light" }, blocks })).toContain("[$24.00|#111111|1]<p>Bowl</p><p>plain!</p>");
  expect(await flat("@/blocks/text", { settings: { text: "alone" }, args: { mark: "?" } })).toBe("<p>alone?</p>");
});

test("an app's block is skipped", async () => {
  expect(await flat("@/sections/shelf", { blocks: [{ type: "shopify://apps/a/blocks/b/1", settings: { c: 1 } }] })).toContain("[|#eeeeee|0]");
});

test("a section's own blocks get their defaults, and its snippets see it", async () => {
  expect(await flat("@/sections/list")).toContain("<x-badge>twoMug</x-badge>".repeat(2));
  expect(await flat("@/sections/list", { blocks: [{ type: "row" }], template: "cart" })).toContain('"><x-badge>one</x-badge></div>');
});

test("a snippet sees only the product that it is given", async () => {
  expect(await flat("@/components/badge")).toBe("<x-badge></x-badge>");
  expect(await flat("@/components/badge", { args: ({ all_products }) => ({ product: all_products.plate }) })).toBe("<x-badge>Plate</x-badge>");
});

test("a component is found by its banner", async () => {
  expect(await flat("@/sections/renamed")).toContain("Kept");
  expect(await flat("@/components/button", { args: { label: "Inherited" } })).toContain("Inherited");
});

test.each([
  ["@/sections/nope", {}, /built from src\/sections\/nope.*smelt build/],
  ["hero", {}, /"hero" is neither an alias/],
  ["@/sections/shelf", { settings: { titel: "" } }, /"titel". Choose from: title, product/],
  ["@/sections/shelf", { settings: { product: "cup" } }, /"cup". Choose from: mug/],
  ["@/sections/list", { blocks: [{ type: "row", settings: { txt: "" } }] }, /"txt"/],
  ["@/sections/shelf", { preset: "Half" }, /"Half". Choose from: Full, Bare/],
  ["@/sections/shelf", { locale: "xx" }, /"xx". Choose from: en, fr/],
  ["@/sections/shelf", { themeSettings: { inc: "" } }, /"inc"/],
  ["@/sections/shelf", { store: { cart: { items: [{ variant: 5 }] } } }, /variant of "mug"/],
])("%s with %j fails", async (alias, options, message) => {
  await expect(render(alias, options)).rejects.toThrow(message);
});

test("an unknown filter or tag fails by name and place", async () => {
  await expect(liquid("{% doc %}\n\n{% enddoc %}\n{{ 1 | monye }}")).rejects.toThrow(/monye.*probe.liquid, line:4/);
  await expect(liquid("{{ 'A b' | slugify }}")).rejects.toThrow(/slugify/); // only LiquidJS has it
  await expect(liquid("{% nope %}")).rejects.toThrow(/nope/);
  await expect(liquid("{% form 'cart' %}")).rejects.toThrow(/endform/);
  expect(await liquid("{{ 1 | mine: 2 }}", { filters: { mine: (a, b) => a + b } })).toBe("3");
});

test("every filter of Shopify's is there, and takes nil", async () => {
  const failed = [];
  for (const { name } of JSON.parse(readFileSync("reference.json", "utf8")).filters) {
    await liquid(`{{ nil | ${name}: 'a' }}`).catch(() => failed.push(name));
  }
  expect(failed).toEqual(["blake3", "inline_asset_content"]);
});

test("every tag of Shopify's is there", async () => {
  const unknown = [];
  for (const { name } of JSON.parse(readFileSync("reference.json", "utf8")).tags) {
    const body = `{% for i in (1..0) %}{% ${name} a %}{% end${name} %}{% endfor %}`.replace(/(doc|javascript|stylesheet) a/, "$1");
    await liquid(body).catch((error) => error.message.includes(`tag "${name}" not found`) && unknown.push(name));
  }
  expect(unknown).toEqual([]);
});

test.each([
  ["{{ 'hi' | t: name: 'Al' }} {{ 'hi_html' | t }} {{ 'gone' | t }}", "Hi &amp; Al <b>Hi</b> Translation missing: en.gone"],
  ["{{ 'items' | t: count: 1 }}, {{ 'items' | t: count: 0 }}", "1 item, 0 items"],
  ["{{ 'items' | t: count: 0 }}, {{ 'hi_html' | t }}", "0 article, <b>Hi</b>", { locale: "fr" }],
  ["{{ settings.ink }} {{ settings.ink.rgb }} {{ settings.font.family }} {% for s in settings.schemes %}{{ s.id }},{% endfor %}", '#ff8000 255 128 0 "Work Sans" light,dark,'],
  ["{{ settings.ink.blue }}", "255", { themeSettings: { ink: "#00f" } }],
  ["{% assign f = settings.font | font_modify: 'weight', 'bold' %}{{ f.weight }}", "700"],
  ["{{ 7 | divided_by: 2 }} {{ 7 | divided_by: 2.0 }} {{ 7 | times: 1.0 | divided_by: 2 }} {% assign n = 2.0 %}{{ 7 | divided_by: n }} {{ 0.1 | plus: 0.2 }}", "3 3.5 3.5 3.5 0.3"],
  ["{{ 123456 | money }} {{ 100 | money_with_currency }} {{ 100 | money_without_trailing_zeros }}", "$1,234.56 $1.00 USD $1"],
  ["{{ 123456 | money }}", "1.234,56 €", { store: { shop: { money_format: "{{amount_with_comma_separator}} €" } } }],
  ["{{ '#ea5ab9' | color_darken: 30 }} {{ '#ea5ab9' | color_to_hsl }} {{ '#000' | color_contrast: '#fff' }} {{ '#f00' | color_modify: 'alpha', 0.5 }}", "#98136b hsl(320, 77%, 64%) 21 rgba(255, 0, 0, 0.5)"],
  ["{{ all_products.mug | image_url: width: 80 | image_tag: class: 'a\"b' }}", '<img src="/images/mug.jpg?width=80" alt="Mug" width="80" height="80" class="a&quot;b">'],
  ["{{ blogs.news.articles.first.published_at | time_tag: format: 'date' }}", '<time datetime="2024-03-01T12:00:00Z">March 1, 2024</time>'],
  ["{{ cart.item_count }} {{ cart.total_price }} {{ cart | item_count_for_variant: all_products.mug.variants[0].id }} {{ linklists.main-menu.levels }}", "2 3600 2 2"],
  ["{{ collections.all.products | map: 'handle' }} {{ cart.total_price }} {{ all_products.big-pot.x }}", "big-pot 10 y", { store: { products: [{ title: "Big Pot", price: 5, fields: { x: "y" } }] } }],
  ["{% for c in collections %}{{ c.handle }},{% endfor %}{{ all_products.mug.price_varies }} {{ all_products.vase.available }}", "all,featured,true false"],
  ["{% paginate collections.all.products by 3 %}{{ collections.all.products | map: 'title' }} {{ paginate.pages }} {{ paginate.previous.url }}{% endpaginate %}", "Vase 2 ?page=1", { globals: { current_page: 2 } }],
  ["{% form 'cart', id: 'c', data-a: 1 %}{% assign x = form.id %}{% endform %}{{ x }}", '<form method="post" action="/cart" id="c" accept-charset="UTF-8" data-a="1"><input type="hidden" name="form_type" value="cart"><input type="hidden" name="utf8" value="✓"></form>c'],
  ["{% style %}a{{ 1 }}{% endstyle %}{% raw %}{% schema %}x{% endschema %}{% endraw %}", "<style data-shopify>a1</style>{% schema %}x{% endschema %}"],
  ["{% liquid\n  assign n = 2.0\n  echo 7 | divided_by: n\n%}", "3.5"],
  ["{% assign h = 'all' %}{% paginate collections[h].products by 3 %}{{ collections[h].products.size }}{% endpaginate %}", "3"],
  ["a {%- comment %}{% comment %}{% schema %}{% endcomment %}b{% endcomment -%} c{% comment %}{% endcomment %}d", "acd"],
  ["{% for i in (1..4) %}{% ifchanged %}{{ i | divided_by: 2 }}{% endifchanged %}{% endfor %}", "012"],
  ["{{ 'big pot' | camelcase }}", "BigPot"],
])("%s", async (source, want, options = {}) => {
  expect(await liquid(source, options)).toBe(want);
});

test("mount has the CSS and script of a nested snippet, once, in a window of its own", async () => {
  for (const [assets, word] of [[["base.css", "global.js"], "hello"], [[], "none"]]) {
    const { window, document, find, close } = await mount("@/sections/list", { assets });
    expect(window.getComputedStyle(find("x-badge")).display).toBe("flex");
    expect(window.getComputedStyle(document.body).margin === "3px").toBe(word === "hello");
    expect([window.runs, find("x-badge").dataset.word, find("x-badge").seen]).toEqual([1, word, "twoMug é"]);
    expect(() => find("video")).toThrow(/"video"/);
    close();
  }
});

test("mount loads the shared scripts first, and serves only the theme's assets", async () => {
  snippet("built--shared", "{{ 'global.js' | asset_url | script_tag }}");
  const { window, find } = await mount("@/components/badge");
  expect(find("x-badge").dataset.word).toBe("hello");
  expect(await (await window.fetch("/assets/base.css")).text()).toContain("3px");
  expect((await window.fetch("/cart.js")).status).toBe(404);
});

test("mount fails on a script's error and on a missing asset", async () => {
  await expect(mount("@/components/badge", { args: { text: "fail" } })).rejects.toThrow("the badge failed");
  await expect(mount("@/components/badge", { assets: ["gone.js"] })).rejects.toThrow("assets/gone.js");
});

test("a page has its layout, groups and assets", async () => {
  const page = await renderPage("product");
  expect(page).toContain(`href="data:text/css;base64,${btoa("body { margin: 3px; }\n")}"`);
  expect(page).toMatch(/<style>[^<]*x-badge[^<]*<\/style><script defer="" charset="utf-8" src="data:[^"]+"><\/script><\/head>/);
  expect(page).toContain('class="shopify-section shopify-section-group-top"');
  expect(page).toContain('<main id="m" class="wide" data-a="b"><section id="shopify-section-on" class="shopify-section shelf"><h2>Mug $& product</h2>[|');
  expect(await renderPage("gift_card")).toMatch(/^<div id="shopify-section-built--sections--list"/);
  await expect(renderPage("nope")).rejects.toThrow("templates/nope");
});
