// Shopify runs this once however many buttons a page has, so one listener on
// the document serves them all, including those that are added later.
document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  const button = target.closest("button[data-smelt-toggle]");
  if (!button) return;

  const pressed = button.getAttribute("aria-pressed") !== "true";
  button.setAttribute("aria-pressed", String(pressed));
  button.dispatchEvent(new CustomEvent("button:toggle", { bubbles: true, detail: { pressed } }));
});
