/**
 * Calls `setUp` once for each `<name>` element, including those that the theme
 * editor adds later. Shopify runs a script once per file, not once per element.
 */
export function defineElement(name: string, setUp: (element: HTMLElement) => void): void {
  if (customElements.get(name)) return;
  customElements.define(
    name,
    class extends HTMLElement {
      private ready = false;

      connectedCallback(): void {
        if (this.ready) return;
        this.ready = true;
        setUp(this);
      }
    },
  );
}
