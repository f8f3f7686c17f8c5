package check

import (
	"cmp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/html"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/folder"
)

func checkImageSizes(p *Pass) {
	for t := range startTags(p, "img") {
		missing := slices.DeleteFunc([]string{"width", "height"}, func(name string) bool { return mayHaveAttribute(p, t, name) })
		if len(missing) > 0 {
			p.Report(t.Span, "this image has no `%s`, so the page shifts when it loads", strings.Join(missing, "` and no `")).
				Hint("Give it both attributes, or use the `image_tag` filter, which writes them.")
		}
	}
}

func checkBlockingScripts(p *Pass) {
	for t := range startTags(p, "script") {
		// A browser loads a script of any other type later, or never.
		kind := keywordsOf(p, t, "type")
		isClassic := kind == "" || strings.HasSuffix(kind, "/javascript") || strings.HasSuffix(kind, "/x-javascript") || strings.HasSuffix(kind, "/ecmascript")
		if isClassic && t.Attribute("src") != nil && !mayHaveAttribute(p, t, "defer") && !mayHaveAttribute(p, t, "async") {
			p.Report(t.Span, "the page waits for this script").Hint("Add `defer`, or `async` if the order of scripts does not matter.")
		}
	}
	for value, i := range filtersNamed(p, "script_tag") {
		p.Report(value.Filters[i].Span, "`script_tag` makes the page wait for the script").Hint("Write a `<script>` tag with `src` and `defer`.")
	}
}

func checkPreconnects(p *Pass) {
	for t := range startTags(p, "link") {
		if host, _ := hostOfURL(keywordsOf(p, t, "href")); host == "cdn.shopify.com" && hasKeyword(p, t, "rel", "preconnect") {
			p.Report(t.Span, "preconnecting to Shopify's CDN is needless, and can slow the page").Hint("Remove the link.")
		}
	}
}

func checkPreloads(p *Pass) {
	for t := range startTags(p, "link") {
		kind := keywordsOf(p, t, "as")
		if !hasKeyword(p, t, "rel", "preload") || kind == "image" && hasKeyword(p, t, "fetchpriority", "high") {
			continue
		}
		instead := map[string]string{"style": "`stylesheet_tag: preload: true`", "image": "`image_tag: preload: true`"}[kind]
		p.Report(t.Span, "Shopify cannot send an early hint for a hand-written preload link").Hint("Use the filter %s.", cmp.Or(instead, "`preload_tag`"))
	}
}

func checkLazysizes(p *Pass) {
	for t := range startTags(p, "img") {
		has := func(name string) bool { return t.Attribute(name) != nil }
		if (has("data-srcset") || has("data-sizes")) && (!has("src") || !has("loading")) && hasKeyword(p, t, "class", "lazyload") {
			p.Report(t.Span, "this image waits for the lazysizes script").Hint("Use `src`, `srcset` and `loading=\"lazy\"`, which need no script.")
		}
	}
}

func checkLazyBackgrounds(p *Pass) {
	if !strings.Contains(p.File.Text, "lazyload") && !strings.Contains(p.File.Text, "data-bgset") {
		return
	}
	for t := range startTags(p) {
		if t.Name != "img" && hasKeyword(p, t, "class", "lazyload") {
			p.Report(t.Attribute("class").Span, "this element waits for the lazysizes script").Hint("Use an image or a frame with `loading=\"lazy\"`, which needs no script.")
		}
		if a := t.Attribute("data-bgset"); a != nil {
			p.Report(a.Span, "`data-bgset` needs a plugin of the lazysizes script").Hint("Use `image-set()` in CSS, or an image with `srcset`.")
		}
	}
}

// reportLargeAssets measures the assets that an element or a filter loads.
func reportLargeAssets(p *Pass, element, filter string, most int) {
	most = p.limit("thresholdInBytes", most)
	measure := func(value *liquid.Filtered) {
		if value == nil || liquid.StringOf(value.Value) == "" || len(value.Filters) == 0 || value.Filters[0].Name.Text != "asset_url" {
			return
		}
		name := folder.Assets + "/" + liquid.StringOf(value.Value)
		if f := p.Read(p.InTree(name)); f != nil && len(f.Text) > most {
			p.Report(value.Span, "%s has %d bytes, and the limit is %d", name, len(f.Text), most).Hint("Split it, and load each part only where it is needed.")
		}
	}
	for t := range startTags(p, element) {
		if a := addressOf(t); a != nil && len(a.Value) == 1 && (element != "link" || hasKeyword(p, t, "rel", "stylesheet")) {
			if output, ok := a.Value[0].(*liquid.Output); ok {
				measure(output.Value)
			}
		}
	}
	for value := range filtersNamed(p, filter) {
		measure(value)
	}
}

// addressOf returns the attribute that names what an element loads, or nil.
func addressOf(t *html.Tag) *html.Attribute { return cmp.Or(t.Attribute("src"), t.Attribute("href")) }
