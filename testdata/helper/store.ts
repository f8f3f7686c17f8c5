// Shows the store of `smelt init` in Chromium. Copy it into the theme's folder and run it there.
// With a folder as its argument, it saves screenshots; docs/first-theme.png is index-1280.png.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { chromium } from "playwright-core";
import { defaultStore, renderPage } from "./test/smelt";

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(() => browser.close());
const page = await browser.newPage();

const odd = `<marquee>"Jug" ${"w".repeat(40)}`;
const jug = { title: odd, options: ["Size"], images: ["a.jpg", "b.jpg", "c.jpg"], variants: [{ options: [odd], available: false }, { options: ["Large"] }] };
const stores = {
  "": {},
  "-odd": {
    store: { products: [jug, ...Array.from({ length: 30 }, (_, i) => ({ title: `Cup ${i}`, images: [] }))], pages: [{ title: odd }], cart: { items: [{ variant: 1 }, { product: "cup-1" }] } },
    globals: ({ all_products }) => ({ search: { performed: true, terms: odd, results_count: 31, results: [...all_products] } }),
  },
  "-empty": { store: { products: [{ ...defaultStore.products[3], images: [] }], collections: [{ title: "All", products: [] }], cart: { items: [] } } },
};

for (const template of ["index", "product", "collection", "cart", "search", "page", "404"]) {
  test(`${template} fits the screen, keeps text as text and names its controls`, async () => {
    for (const [name, options] of Object.entries(stores)) {
      await page.setContent(await renderPage(template, options));
      assert.equal(await page.locator("marquee").count(), 0, name);
      for (const role of ["banner", "main", "contentinfo"]) assert.equal(await page.getByRole(role).count(), 1, role);
      assert.doesNotMatch(await page.locator("body").ariaSnapshot(), /- (link|button|radio|spinbutton|searchbox|navigation)(:| \[|$)/m);
      for (const width of [360, 1280]) {
        await page.setViewportSize({ width, height: 720 });
        if (process.argv[2]) await page.screenshot({ path: `${process.argv[2]}/${template}${name}-${width}.png`, fullPage: true });
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, name);
      }
    }
  });
}

test("the product form sends the chosen variant", async () => {
  await page.setContent(await renderPage("product"));
  await page.getByRole("radio", { name: "Blue" }).check();
  await page.getByLabel("Quantity").fill("3");
  assert.equal((await page.innerText(".product__price")).trim(), "$20.00");
  const sent = await page.$eval("form[action='/cart/add']", (form) => Object.fromEntries(new FormData(form)));
  assert.deepEqual([sent.id, sent.quantity], ["1002", "3"]);
});

test("theme settings reach the page", async () => {
  await page.setContent(await renderPage("404", { themeSettings: { accent: "#003366", radius: 20 } }));
  const style = await page.$eval("main a", (button) => [getComputedStyle(button).backgroundColor, getComputedStyle(button).borderRadius]);
  assert.deepEqual(style, ["rgb(0, 51, 102)", "20px"]);
});
