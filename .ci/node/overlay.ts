// Opens the dev server, breaks a source file, and sees the overlay come and go.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { chromium } from "playwright-core";

const [url, file] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
try {
  const page = await browser.newPage();
  await page.goto(url);
  assert.equal(await page.textContent("h1"), "The shop");

  const good = readFileSync(file, "utf8");
  writeFileSync(file, "\n{% render '@/components/<img src=x>' %}\n");
  const overlay = page.getByRole("alert");
  assert.match(await overlay.innerText(), /hero\.liquid:2:11\s+there is no component "@\/components\/<img src=x>"/);
  assert.equal(await page.locator("img").count(), 0);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

  writeFileSync(file, good);
  await overlay.waitFor({ state: "detached" });
  console.log("cleared");
} finally {
  await browser.close();
}
