import { defineElement } from "@/utilities/define-element";
// CSS that a script imports joins the component's stylesheet.
import "@/utilities/cross-fade.css";

defineElement("hero-section", (hero) => {
  hero.classList.add("cross-fade");

  // The script that sends this event is inherited from the baseline button.
  hero.addEventListener("button:toggle", (event) => {
    const { pressed } = (event as CustomEvent<{ pressed: boolean }>).detail;
    hero.toggleAttribute("data-evening", pressed);
  });
});
