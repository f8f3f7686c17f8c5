// Serves the theme of testdata/shared/store.txtar as Shopify would, and shops in it.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { chromium } from "playwright-core";

const read = (file: string): string => readFileSync(file, "utf8");
const sections = new Map(readdirSync("sections").map((file) => {
  const [markup, script] = read(`sections/${file}`).replace(/^.*endcomment -%}/, "").split(/{% (?:end)?javascript %}/);
  return [file.replace(/^built--sections--|\.liquid$/g, ""), { markup, script }];
}));
const snippet = read("snippets/built--shared.liquid").replace(/^.*endcomment -%}/, "").replace(/{{ '(.+?)' \| asset_url }}/g, "/assets/$1?v=1");

// One deferred file has every section's script. It runs those of the page, or all in the editor.
const joined = `const listed = document.getElementById("sections-script").dataset.sections.split(",");` + [...sections].map(([name, { script }]) =>
  `(function () { if (listed.includes("${name}") || location.hash === "#editor") try { ${script} } catch (e) { console.error(e) } })();`).join("");

function respond({ pathname, searchParams }: URL): string {
  if (pathname === "/scripts.js") return joined;
  if (pathname.startsWith("/assets/")) return read(pathname.slice(1));
  const fetched = searchParams.get("section_id"), names = pathname.slice(1).split(",");
  if (fetched) return sections.get(fetched)!.markup;
  const head = [snippet, `<script src="/assets/built--theme.js" defer></script>`, `<script id="sections-script" data-sections="${names}" src="/scripts.js" defer></script>`];
  return `<!doctype html><head>${(searchParams.has("reversed") ? head.reverse() : head).join("")}</head><body>${names.map((name) => sections.get(name)!.markup).join("")}</body>`;
}

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
try {
  for (const [address, libraries] of [
    ["header,product", ["alpinejs"]],
    ["header,product?reversed#editor", ["alpinejs", "swiper"]],
    ["header,product,gallery,slideshow?reversed", ["alpinejs", "swiper"]],
  ] as const) {
    const page = await browser.newPage(), requested: string[] = [], complaints: string[] = [];
    page.on("pageerror", (error) => complaints.push(error.message)).on("console", (message) => complaints.push(message.text()));
    await page.route("**/*", (route) => {
      const url = new URL(route.request().url());
      requested.push(url.pathname);
      return route.fulfill({ body: respond(url), contentType: url.pathname.endsWith(".js") ? "text/javascript" : "text/html" });
    });
    await page.goto(`http://shop.test/${address}`);
    await page.getByRole("button", { name: "Add to 0" }).click();
    await page.getByText("Cart: 1").waitFor();
    await page.getByRole("button", { name: "Open" }).click();
    await page.getByRole("button", { name: "Remove one of 1" }).click();
    await page.getByText("Cart: 0").waitFor();
    if (address.includes("gallery")) await page.locator(".swiper-initialized").nth(1).waitFor({ state: "attached" });

    assert.deepEqual(requested.flatMap((path) => /--shared--(.+)\.js/.exec(path)?.[1] ?? []).sort(), libraries);
    assert.deepEqual(complaints, []);
  }
  console.log("shopped");
} finally {
  await browser.close();
}
