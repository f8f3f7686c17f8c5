// Shows the example's home page in Chromium. Run it in the theme's folder.
import assert from "node:assert/strict";
import { test } from "node:test";
import { chromium } from "playwright-core";
import { renderPage } from "../../example/test/smelt";

test("the hero is styled, and its button brings the evening", async (t) => {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.setContent(await renderPage("index"));
  assert.equal(await page.textContent("h1"), "Slow pots for everyday tables");
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).margin), "0px");

  const button = page.getByRole("button", { name: "Evening light" });
  assert.equal(await button.evaluate((element) => getComputedStyle(element).borderTopLeftRadius === "0px"), false);
  assert.equal(await page.getAttribute("hero-section", "data-evening"), null);

  await button.click();
  assert.equal(await button.getAttribute("aria-pressed"), "true");
  assert.equal(await page.getAttribute("hero-section", "data-evening"), "");
});
