// Opens a page through the dev server, and restarts a stand-in for the Shopify CLI behind it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

let port = 0;
let run = 1;
// Like the CLI, it puts its own address in the page, and sends no CORS header for another origin.
const cli = createServer((request, response) => {
  if (request.headers.accept === "text/event-stream") {
    response.writeHead(200, { "Content-Type": "text/event-stream" }).write(`retry: 50\ndata: run ${run}\n\n`);
  } else if (request.url === "/cart.js") {
    response.end("the cart");
  } else {
    response.writeHead(200, { "Content-Type": "text/html" }).end(`<!doctype html>
      <h1 data-base-url="http://127.0.0.1:${port}"></h1>
      <script>new EventSource("/").onmessage = (event) => (document.querySelector("h1").textContent = event.data)</script>`);
  }
});
await once(cli.listen(0, "127.0.0.1"), "listening");
port = (cli.address() as AddressInfo).port;

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const dev = spawn("smelt", ["dev", "--proxy", `http://127.0.0.1:${port}`, "--port", "0"]);
try {
  let address: string | undefined;
  for await (const line of createInterface(dev.stderr)) {
    if ((address = /^Serving the preview at (.*)/.exec(line)?.[1])) break;
  }
  assert(address, "smelt dev ended without serving");
  const page = await browser.newPage();
  await page.goto(address);
  await page.getByText("run 1").waitFor();

  const cart = await page.locator("h1").evaluate(async (h1) => (await fetch(`${h1.dataset.baseUrl}/cart.js`)).text());
  assert.equal(cart, "the cart");

  const triedWhileDown = page.waitForResponse(`${address}/`);
  cli.close().closeAllConnections();
  await triedWhileDown;
  run++;
  cli.listen(port, "127.0.0.1");
  await page.getByText("run 2").waitFor();
  console.log("reconnected");
} finally {
  dev.kill();
  cli.close().closeAllConnections();
  await browser.close();
}
