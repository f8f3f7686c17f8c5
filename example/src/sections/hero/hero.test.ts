// A component's test runs against the built theme: `smelt build && npx vitest run`.
// It needs the packages vitest, liquidjs and jsdom.
import { expect, test } from "vitest";
import { mount, render } from "../../../test/smelt";

test("the hero shows its headline", async () => {
  const html = await render("@/sections/hero", {
    blocks: [{ type: "@/sections/hero/blocks/headline", settings: { heading: "Slow pots" } }],
  });
  expect(html).toContain("Slow pots");
});

test("the hero is styled, and its button brings the evening", async () => {
  const { window, find } = await mount("@/sections/hero");
  expect(window.getComputedStyle(find("hero-section")).display).toBe("grid");
  expect(find("hero-section").hasAttribute("data-evening")).toBe(false);

  find("button").click();
  expect(find("button").getAttribute("aria-pressed")).toBe("true");
  expect(find("hero-section").hasAttribute("data-evening")).toBe(true);
});
