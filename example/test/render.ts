// Renders the built theme with liquidjs, standing in for Shopify's own tags and
// filters as far as this theme uses them. Run tests from the theme's folder.
import { readFileSync } from "node:fs";
import { Liquid } from "liquidjs";

interface Instance {
  type: string;
  blocks?: Record<string, Instance>;
  block_order?: string[];
}

const read = (file: string): string => readFileSync(file, "utf8");

/** Returns a page with one section of the home page, and its styles and scripts. */
export async function renderSection(id: string): Promise<string> {
  const bodies: Record<string, Set<string>> = { stylesheet: new Set(), javascript: new Set() };
  const markup = (file: string): string =>
    read(file).replace(/\{%-? (schema|doc|stylesheet|javascript) -?%\}([^]*?)\{%-? end\1 -?%\}/g, (_, tag: string, body: string) => {
      bodies[tag]?.add(body);
      return "";
    });
  const liquid = new Liquid({
    relativeReference: false,
    fs: {
      resolve: (_, name) => `snippets/${name}.liquid`,
      exists: async () => true,
      existsSync: () => true,
      readFile: async (file) => markup(file),
      readFileSync: markup,
    },
  });
  const locale: unknown = JSON.parse(read("locales/en.default.json"));
  liquid.registerFilter("t", (key: string) => key.split(".").reduce((at, step) => (at as Record<string, unknown>)[step], locale));
  liquid.registerTag("content_for", { render: (context) => context.getSync(["rendered_blocks"]) });

  const { sections } = JSON.parse(read("templates/index.json")) as { sections: Record<string, Instance> };
  const section = sections[id];
  let blocks = "";
  for (const block of (section.block_order ?? []).map((name) => section.blocks?.[name])) {
    blocks += await liquid.parseAndRender(markup(`blocks/${block?.type}.liquid`), { block });
  }
  const html: string = await liquid.parseAndRender(markup(`sections/${section.type}.liquid`), { section, rendered_blocks: blocks });
  const styles = [read("assets/base.css"), ...bodies.stylesheet].join("\n");
  return `<!doctype html><style>${styles}</style>${html}<script>${[...bodies.javascript].join("\n")}</script>`;
}
