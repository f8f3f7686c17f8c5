import { componentAssets } from "./assets";
import { renderComponent } from "./render";
import type { ComponentOptions } from "./render";
import type { Session } from "./session";
import { hasFile, needFile } from "./theme";
import { element } from "./values";
import { openWindow } from "./window";

export interface MountOptions extends ComponentOptions {
  /** Files in assets/ that the layout would load first, such as "base.css" or "global.js". */
  assets?: string[];
}

/** A component in a window of its own. */
export interface Mounted {
  window: Window & typeof globalThis;
  document: Document;
  /** Returns the first element that matches, or fails. */
  find<E extends Element = HTMLElement>(selector: string): E;
  /** Stops the window's timers. */
  close(): void;
}

/** Returns the tags with which a layout would load styles and scripts. */
function headOf(session: Session, assets: string[]): string {
  const shared = "snippets/built--shared.liquid";
  const tags = assets.map((name) => {
    needFile(`assets/${name}`);
    return name.endsWith(".css") ? element("link", { rel: "stylesheet", href: `/assets/${name}` }) : element("script", { defer: "", src: `/assets/${name}` }, "");
  });
  return (hasFile(shared) ? session.renderFile(shared) : "") + tags.join("") + componentAssets(session);
}

/** Renders a component into a new jsdom window, with the CSS and scripts of all that it rendered. A script's error fails it. */
export async function mount(alias: string, options: MountOptions = {}): Promise<Mounted> {
  const { session, html } = renderComponent(alias, options);
  const window = await openWindow(`<!doctype html><head>${headOf(session, options.assets ?? [])}</head><body>${html}</body>`), { document } = window;
  function find<E extends Element>(selector: string): E {
    const found = document.querySelector<E>(selector);
    if (!found) throw new Error(`Nothing in ${alias} matches "${selector}":\n${document.body.innerHTML}`);
    return found;
  }
  return { window, document, find, close: () => window.close() };
}
