// Shows the price of the selected variant. The form also works without this script.
class ProductDetails extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("change", ({ target }) => {
      if (!(target instanceof HTMLInputElement) || target.name !== "id") return;
      this.querySelectorAll<HTMLElement>("[data-variant]").forEach((price) => {
        price.hidden = price.dataset.variant !== target.value;
      });
    });
  }
}

if (!customElements.get("product-details")) customElements.define("product-details", ProductDetails);

export {};
