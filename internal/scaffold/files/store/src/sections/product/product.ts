// The form works without this. It shows the price of the variant that is chosen.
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
