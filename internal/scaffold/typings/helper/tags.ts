import { AssignTag, evalToken, Tag, TypeGuards } from "liquidjs";
import type { Context, Emitter, Liquid, Parser, TagToken, Template, Token, TopLevelToken } from "liquidjs";
import { asWritten } from "./math";
import { contentFor, renderGroup, renderStaticSection } from "./sections";
import type { Session } from "./session";
import { dig, element, fieldsOf, text } from "./values";
import type { Values } from "./values";

/** One use of a tag. */
interface Call {
  args: unknown[];
  options: Values;
  /** The variable and the keys that the first argument reads, if it is a variable. */
  path: string[];
  context: Context;
  /** Renders what is inside the tag, with more variables. */
  body(scope?: Values): string;
}

function defineTag(liquid: Liquid, name: string, hasBody: boolean, run: (call: Call) => string): void {
  liquid.registerTag(name, class extends Tag {
    readonly #args: Token[] = [];
    readonly #options: [string, Token | undefined][] = [];
    readonly #body: Template[] = [];

    constructor(token: TagToken, rest: TopLevelToken[], engine: Liquid, parser: Parser) {
      super(token, rest, engine);
      for (let arg; (arg = this.tokenizer.readFilterArg()); ) {
        if (Array.isArray(arg)) this.#options.push([arg[0] ?? "", arg[1]]);
        else this.#args.push(arg);
        this.tokenizer.skipBlank();
        if (this.tokenizer.peek() === ",") this.tokenizer.advance();
      }
      while (hasBody) {
        const next = rest.shift();
        if (!next) throw new Error(`{% ${name} %} has no {% end${name} %}`);
        if ((next as TagToken).name === `end${name}`) break;
        this.#body.push(parser.parseToken(next, rest));
      }
    }

    *render(context: Context, emitter: Emitter): Generator<unknown, void, unknown> {
      const args = [], options: Values = {};
      for (const arg of this.#args) args.push(yield evalToken(arg, context));
      for (const [key, arg] of this.#options) options[key] = yield evalToken(arg, context);
      const [subject] = this.#args, path = [];
      for (const step of TypeGuards.isPropertyAccessToken(subject) ? subject.props : []) path.push(text(yield evalToken(step, context)));
      const body = (scope: Values = {}): string => {
        context.push(scope);
        const html = liquid.renderSync(this.#body, context);
        context.pop();
        return html;
      };
      emitter.write(run({ args, options, path, context, body }));
    }
  });
}

const formActions: Record<string, string> = {
  product: "/cart/add", cart: "/cart", contact: "/contact", customer: "/contact", localization: "/localization", currency: "/cart/update",
  create_customer: "/account", customer_login: "/account/login", guest_login: "/account/login", customer_address: "/account/addresses",
  activate_customer_password: "/account/activate", recover_customer_password: "/account/recover", reset_customer_password: "/account/reset", storefront_password: "/password",
};

function formTag({ args: [kind, resource], options: { return_to, ...attributes }, context, body }: Call): string {
  const type = text(kind), { id, url } = fieldsOf(resource), isProduct = type === "product";
  const hidden = Object.entries({ form_type: type, utf8: "✓", return_to, "product-id": isProduct ? id : null }).filter(([, value]) => value != null);
  const form = { id: attributes.id ?? (isProduct ? `product_form_${text(id)}` : `${type}_form`), "posted_successfully?": false, password_needed: true, ...fieldsOf(fieldsOf(context.globals).form) };
  return element(
    "form",
    { method: "post", action: formActions[type] ?? `${text(url)}/comments`, id: form.id, "accept-charset": "UTF-8", class: isProduct ? "shopify-product-form" : null, ...attributes },
    hidden.map(([name, value]) => element("input", { type: "hidden", name, value })).join("") + body({ form }),
  );
}

const replaceAt = (value: unknown, [step, ...rest]: string[], leaf: unknown): unknown =>
  step === undefined ? leaf : { ...fieldsOf(value), [step]: replaceAt(fieldsOf(value)[step], rest, leaf) };

function paginateTag({ args: [list, , size], path: [root, ...path], context, body }: Call): string {
  const items = Symbol.iterator in fieldsOf(list) ? [...(list as Iterable<unknown>)] : [];
  const page_size = Number(text(size)) || 50, pages = Math.ceil(items.length / page_size);
  const current_page = Number(dig(context.globals, "current_page")), current_offset = (current_page - 1) * page_size;
  const part = (page: number, title: unknown = page) => (page < 1 || page > pages ? null : { title, url: `?page=${page}`, is_link: page !== current_page });
  return body({
    [root]: list == null ? context.getSync([root]) : replaceAt(context.getSync([root]), path, items.slice(current_offset, current_offset + page_size)),
    paginate: {
      page_size, pages, current_page, current_offset, items: items.length, page_param: "page",
      previous: part(current_page - 1, "&laquo; Previous"), next: part(current_page + 1, "Next &raquo;"), parts: pages > 1 ? Array.from({ length: pages }, (_, i) => part(i + 1)) : [],
    },
  });
}

function ifChangedTag({ context, body }: Call): string {
  const html = body(), previous = context.getRegister("ifchanged");
  context.setRegister("ifchanged", html);
  return html === previous ? "" : html;
}

/** Adds Shopify's tags. Those whose body is not Liquid are gone once a file is read. */
export function setTags(liquid: Liquid, session: Session): void {
  delete liquid.tags.block; // LiquidJS's own, which is not Shopify's
  defineTag(liquid, "form", true, formTag);
  defineTag(liquid, "paginate", true, paginateTag);
  defineTag(liquid, "ifchanged", true, ifChangedTag);
  defineTag(liquid, "style", true, ({ body }) => `<style data-shopify>${body()}</style>`);
  defineTag(liquid, "section", false, ({ args }) => renderStaticSection(session, text(args[0])));
  defineTag(liquid, "sections", false, ({ args }) => renderGroup(session, text(args[0])));
  defineTag(liquid, "content_for", false, ({ args, options, context }) => contentFor(session, fieldsOf(context.globals), text(args[0]), options));
  defineTag(liquid, "layout", false, ({ args, path }) => {
    session.layout = path[0] === "none" ? false : text(args[0]);
    return "";
  });
  liquid.registerTag("assign", class extends AssignTag {
    override *render(context: Context): Generator<unknown, void, unknown> {
      yield* super.render(context);
      const scope = context.bottom() as Values, [name, written] = this.token.content.replace(/^\s*assign/, "").split("=").map((side) => side.trim());
      if (name in scope) scope[name] = asWritten(scope[name], written);
    }
  });
}
