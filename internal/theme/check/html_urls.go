package check

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/html"
	"github.com/smelt/smelt/internal/syntax/liquid"
)

// hostOfURL returns the host of an address on the web, in lower case.
func hostOfURL(url string) (host string, ok bool) {
	scheme, rest, ok := strings.Cut(strings.ToLower(url), "//")
	if !ok || scheme != "" && scheme != "http:" && scheme != "https:" {
		return "", false
	}
	return rest[:strings.IndexAny(rest+"/", "/:?#")], true
}

func checkRemoteAssets(p *Pass) {
	for t := range startTags(p, "img", "script", "source", "link") {
		a := addressOf(t)
		// Other links, such as canonical and preconnect, load no file.
		if a == nil || len(a.Value) == 0 || t.Name == "link" && t.Attribute("itemprop") != nil || t.Name == "link" && t.Attribute("rel") != nil &&
			!hasKeyword(p, t, "rel", "stylesheet", "preload", "modulepreload", "prefetch", "icon", "apple-touch-icon") {
			continue
		}
		url := a.Text(p.File.Text)
		if output, ok := a.Value[0].(*liquid.Output); ok && output.Value != nil && len(output.Value.Filters) == 0 {
			url = liquid.StringOf(output.Value.Value)
		}
		reportRemote(p, a.Span, url)
	}
	for value, i := range filtersNamed(p, "stylesheet_tag", "script_tag", "image_tag", "img_tag") {
		object, _ := value.Value.(*liquid.Variable)
		switch url := liquid.StringOf(value.Value); {
		case i == 0 && object != nil && len(object.Lookups) > 0 && value.Filters[0].Name.Text == "image_tag": // a plain variable may hold an address
			p.Report(value.Span, "`image_tag` needs the image's address on Shopify's CDN").Hint("Put `image_url: width: …` before it.")
		case i == 0:
			reportRemote(p, value.Span, url)
		case !slices.ContainsFunc(value.Filters[:i], func(f liquid.Filter) bool { return f.Name.Text != "append" }):
			reportRemote(p, value.Span, url+html.Dynamic)
		}
	}
}

// reportRemote reports an address, unless it is Shopify's or Liquid decides where it leads.
func reportRemote(p *Pass, at liquid.Span, url string) {
	url = strings.TrimSpace(url)
	host, remote := hostOfURL(url)
	allows := func(domain string) bool {
		allowed, ok := hostOfURL(domain)
		if !ok {
			allowed, _ = hostOfURL("//" + domain)
		}
		return strings.TrimPrefix(allowed, "www.") == strings.TrimPrefix(host, "www.")
	}
	switch {
	case url == "", url[0] == '#', strings.HasPrefix(url, html.Dynamic), strings.HasPrefix(host, html.Dynamic), strings.HasPrefix(url, "/cdn/"):
	case host == "cdn.shopify.com", strings.HasSuffix(host, ".shopifycdn.com"):
	case !remote && strings.Contains(url, ":"): // data, blob or about
	case !remote:
		p.Report(at, "`%s` is not the URL of a file on Shopify's CDN", strings.ReplaceAll(url, html.Dynamic, "…")).Hint("Put the file in assets/, and name it with the `asset_url` filter.")
	case !slices.ContainsFunc(textsOf(p.option("allowedDomains")), allows):
		p.Report(at, "this file comes from %s, which costs the browser another connection", strings.ReplaceAll(host, html.Dynamic, "…")).
			Hint("Put it in assets/ and use `asset_url`, or add the host to RemoteAsset's `allowedDomains`.")
	}
}

// routeOf returns the property of `routes` that stands for a path, or "".
func routeOf(path string) string {
	switch path {
	case "/account", "/account/addresses", "/account/login", "/account/logout", "/account/recover", "/account/register",
		"/cart", "/cart/add", "/cart/change", "/cart/clear", "/cart/update", "/collections", "/search":
		return strings.ReplaceAll(path[1:], "/", "_") + "_url"
	case "/":
		return "root_url"
	case "/collections/all":
		return "all_products_collection_url"
	case "/customer_authentication/login":
		return "storefront_login_url"
	case "/recommendations/products":
		return "product_recommendations_url"
	case "/search/suggest":
		return "predictive_search_url"
	}
	return ""
}

func checkHardcodedRoutes(p *Pass) {
	for t := range startTags(p) {
		for _, a := range t.Attributes {
			if (a.Name == "href" || a.Name == "action" || a.Name == "formaction") && len(a.Value) > 0 && p.File.Text[a.Value[0].Bounds().Start] == '/' {
				reportRoute(p, a.Value[0].Bounds().Start, a.Text(p.File.Text))
			}
		}
	}
	for value, i := range filtersNamed(p, "link_to") {
		if arguments := value.Filters[i].Arguments; len(arguments) > 0 {
			if url, ok := arguments[0].Value.(*liquid.String); ok {
				reportRoute(p, url.Content().Start, url.Value)
			}
		}
	}
}

// reportRoute reports the longest route with which the address at an offset starts.
func reportRoute(p *Pass, at int, url string) {
	const longest = len("/customer_authentication/login")
	for end := min(len(url), longest); end > 0; end-- {
		whole := end == len(url) || end > 1 && strings.IndexByte("/?#.{", url[end]) >= 0
		if route := routeOf(url[:end]); route != "" && whole {
			p.Report(liquid.Span{Start: at, End: at + end}, "the path `%s` loses the visitor's language and market", url[:end]).Hint("Use `routes.%s` in its place.", route)
			return
		}
	}
}
