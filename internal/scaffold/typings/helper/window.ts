import { served } from "./assets";
import { origin } from "./globals";

type PageWindow = Window & typeof globalThis;

/** Adds what themes call while they load, and jsdom lacks. With no layout, nothing matches and nothing is observed. */
function addBrowserAPIs(window: PageWindow): void {
  class Observer {
    observe(): void {}
    unobserve(): void {}
    disconnect(): void {}
  }
  Object.assign(window, {
    IntersectionObserver: Observer,
    ResizeObserver: Observer,
    Shopify: { designMode: false, routes: { root: "/" } },
    matchMedia: (media: string) => Object.assign(new window.EventTarget(), { media, matches: false, addListener() {}, removeListener() {} }),
    async fetch(url: string | URL) {
      const found = served(String(url));
      return new Response(found && new Uint8Array(found.body), { status: found ? 200 : 404 });
    },
  });
}

/** Opens a page that loads nothing but the theme's assets, and waits for its scripts. */
export async function openWindow(page: string): Promise<PageWindow> {
  // Imported late, so that tests that only render need no DOM.
  const { JSDOM, ResourceLoader, VirtualConsole } = await import("jsdom");
  const resources = new ResourceLoader();
  resources.fetch = (url) => {
    const body = url.startsWith("data:") ? Buffer.from(url.slice(url.indexOf(",") + 1), "base64") : served(url)?.body;
    return Object.assign(Promise.resolve(body ?? Buffer.alloc(0)), { abort() {} });
  };
  const virtualConsole = new VirtualConsole().forwardTo(console, { jsdomErrors: "none" });
  return new Promise((resolve, reject) => {
    new JSDOM(page, {
      url: origin, runScripts: "dangerously", pretendToBeVisual: true, resources, virtualConsole,
      beforeParse(opened) {
        const window = opened as unknown as PageWindow, errors: unknown[] = [];
        let loaded = false;
        addBrowserAPIs(window);
        window.addEventListener("error", ({ error }) => (loaded ? console.error(error) : errors.push(error)));
        // The loader of shared scripts reports an error from a timer, which comes before this one.
        window.addEventListener("load", () => window.setTimeout(() => {
          loaded = true;
          if (errors.length === 0) return resolve(window);
          reject(errors[0]);
          setImmediate(() => window.close());
        }));
      },
    });
  });
}
