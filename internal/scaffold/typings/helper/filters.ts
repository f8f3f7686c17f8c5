import type { Liquid } from "liquidjs";
import { colorFilters } from "./color";
import { fontFilters } from "./font";
import type { Locale } from "./locale";
import { mathFilters } from "./math";
import { mediaFilters } from "./media";
import { shopFilters } from "./shop";
import { textFilters } from "./text";
import { element, named, text } from "./values";
import type { Values } from "./values";

/** Filters by name. Each gets the value, and then its arguments. */
export type Filters = Record<string, (value: never, ...args: never[]) => unknown>;

type Handler = (this: unknown, value: unknown, ...args: unknown[]) => unknown;

// LiquidJS has more filters than these, which would pass a test and fail in a store.
const standardFilters = `abs append at_least at_most capitalize ceil compact concat default downcase escape_once find find_index first floor has
  join last lstrip map newline_to_br prepend reject remove remove_first remove_last replace replace_first replace_last reverse round rstrip size
  slice sort sort_natural split strip strip_html strip_newlines sum truncate truncatewords uniq upcase url_decode url_encode where`.split(/\s+/);

const dateFormats: Record<string, string> = {
  abbreviated_date: "%b %-d, %Y", basic: "%m/%d/%Y", date: "%B %-d, %Y", date_at_time: "%B %-d, %Y at %-l:%M %P", on_date: "on %b %-d, %Y",
  short: "%-d %b %H:%M", long: "%B %-d, %Y %H:%M", default: "%a, %b %-d, %Y, %-l:%M %P %z",
};

function localeFilters(locale: Locale, strftime: Handler): Filters {
  function date(this: unknown, value: unknown, ...args: unknown[]): unknown {
    const name = text(named(args).format ?? "default");
    return strftime.call(this, value, typeof args[0] === "string" ? args[0] : (locale.find(`date_formats.${name}`) ?? dateFormats[name]));
  }
  function time_tag(this: unknown, value: unknown, ...args: unknown[]): string {
    return element("time", { datetime: strftime.call(this, value, named(args).datetime ?? "%Y-%m-%dT%H:%M:%SZ") }, text(date.call(this, value, ...args)));
  }
  const translate = (key: unknown, ...args: unknown[]): string => locale.translate(text(key), named(args));
  return { date, time_tag, translate, t: translate };
}

/** Leaves an engine with Shopify's filters and the test's own. */
export function setFilters(liquid: Liquid, locale: Locale, globals: Values, own?: Filters): void {
  const all: Filters = {
    ...mathFilters, ...textFilters, ...colorFilters, ...fontFilters, ...mediaFilters,
    ...shopFilters(globals), ...localeFilters(locale, liquid.filters.date as Handler), ...own,
  };
  for (const name of Object.keys(liquid.filters)) if (!standardFilters.includes(name)) delete liquid.filters[name];
  for (const [name, filter] of Object.entries(all)) liquid.registerFilter(name, filter as Handler);
}
