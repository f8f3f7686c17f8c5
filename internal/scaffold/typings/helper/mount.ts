import { runInContext } from "node:vm";
import { served } from "./assets";
import { origin } from "./globals";
import { renderComponent } from "./render";
import type { ComponentOptions } from "./render";
import { hasFile, needFile } from "./theme";
import { element } from "./values";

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
  close(): Promise<void>;
}

const sharedSnippet = "snippets/built--shared.liquid";

/** Runs the page's plain scripts in order, and then the components', as Shopify defers those. */
function runScripts(window: Mounted["window"], bodies: string[]): void {
  for (const script of window.document.querySelectorAll("script")) {
    if (!["", "text/javascript"].includes(script.type)) continue;
    const src = script.getAttribute("src");
    runInContext(src ? (served(src)?.body.toString() ?? "") : (script.textContent ?? ""), window, src ?? "inline script");
  }
  for (const body of bodies) runInContext(`(function () {${body}\n})();`, window, "component script");
}

/** Opens a window that reaches nothing but the theme's assets. */
async function openWindow() {
  // Imported late, so that tests that only render need no DOM.
  const happyDOM = await import("happy-dom");
  const answer = (url: string) => {
    const found = served(url);
    return { status: found ? 200 : 404, statusText: "", ok: Boolean(found), url, redirected: false, headers: new window.Headers({ "content-type": found?.type ?? "text/plain" }), body: found?.body ?? null };
  };
  const window: InstanceType<typeof happyDOM.Window> = new happyDOM.Window({
    url: origin,
    console,
    settings: {
      enableJavaScriptEvaluation: true, suppressInsecureJavaScriptEnvironmentWarning: true, disableCSSFileLoading: true, handleDisabledFileLoadingAsSuccess: true,
      navigation: { disableChildFrameNavigation: true, disableChildPageNavigation: true },
      fetch: {
        interceptor: {
          beforeSyncRequest: ({ request }) => answer(request.url),
          async beforeAsyncRequest({ request }) {
            const { body, status, headers } = answer(request.url);
            return new window.Response(body, { status, headers });
          },
        },
      },
    },
  });
  return window;
}

/** Renders a component into a new happy-dom window, with the CSS and scripts of all that it rendered. A script's error fails it. */
export async function mount(alias: string, options: MountOptions = {}): Promise<Mounted> {
  const { session, html } = renderComponent(alias, options);
  const assets = (options.assets ?? []).map((name) => {
    needFile(`assets/${name}`);
    return name.endsWith(".css") ? element("link", { rel: "stylesheet", href: `/assets/${name}` }) : element("script", { src: `/assets/${name}` }, "");
  });
  const head = (hasFile(sharedSnippet) ? session.renderFile(sharedSnippet) : "") + assets.join("");
  const opened = await openWindow(), window = opened as unknown as Mounted["window"], { document } = window;
  const close = (): Promise<void> => opened.happyDOM.close();
  const style = (css: string): HTMLElement => Object.assign(document.createElement("style"), { textContent: css });
  const errors: unknown[] = [];
  window.addEventListener("error", (event) => errors.push(event.error));
  try {
    document.head.innerHTML = head;
    document.head.append(...session.bodies("stylesheet").map(style));
    document.body.innerHTML = html;
    for (const link of document.querySelectorAll<HTMLLinkElement>("link[rel=stylesheet]")) link.after(style(served(link.href)?.body.toString() ?? ""));
    runScripts(window, session.bodies("javascript"));
    document.dispatchEvent(new window.Event("DOMContentLoaded", { bubbles: true }));
    if (errors.length > 0) throw errors[0];
  } catch (error) {
    await close();
    throw error;
  }
  function find<E extends Element>(selector: string): E {
    const found = document.querySelector<E>(selector);
    if (!found) throw new Error(`Nothing in ${alias} matches "${selector}":\n${document.body.innerHTML}`);
    return found;
  }
  return { window, document, find, close };
}
