package reference

import (
	"cmp"
	"strings"
)

// Filters and checkout objects that work without being documented, as Theme Check lists them.
const (
	undocumentedFilters = `_online_store_editor_live_setting addresses_url app_block_path? app_block_path_for app_extension_path?
		app_snippet_path? cancel_customer_order_link debug delete_customer_address_link dev_shop? distance_from
		edit_customer_address_link encode_url_component excerpt format_code global_block_type? h handle_from installments_pricing
		link_to_theme login_url logout_url pad_spaces paragraphize recover_password_link recover_url register_url
		registration_uuid_from root_account_url sentence theme_url unit weight`
	// CheckoutObjects are those that only layout/checkout.liquid has.
	CheckoutObjects = `locale direction skip_to_content_link checkout_html_classes checkout_stylesheets checkout_scripts content_for_logo
		breadcrumb order_summary_toggle content_for_order_summary alternative_payment_methods content_for_footer tracking_code`
)

// undocumentedProperties are those that Shopify's own themes read, by object.
var undocumentedProperties = map[string]string{
	"block": "blocks", "cart": "total_discounts", "customer": "new_address", "line_item": "index", "order": "currency",
	"form":                        "available_countries available_currencies available_locales current_country current_currency current_locale",
	"predictive_search_resources": "queries", "recommendations": "performed", "search": "all_products_count products_count",
	"section": "shopify_attributes", "shop": "checkout features", "variant": "instructions",
}

func (r *Reference) addUndocumented() {
	for alias, name := range map[string]string{"t": "translate", "handle": "handleize", "camelcase": "camelize"} {
		same := *r.Filters[name]
		same.Name, r.Filters[alias] = alias, &same
	}
	for name := range strings.FieldsSeq(undocumentedFilters) {
		r.Filters[name] = cmp.Or(r.Filters[name], &Entry{Name: name})
	}
	for name, summary := range map[string]string{
		"elsif":     "Adds a further condition to an `if` or `unless`.",
		"when":      "Starts the branch of a `case` for one or more values.",
		"ifchanged": "Renders its content only if that differs from the last time round the loop.",
		"schema":    "Holds the settings, blocks and presets of a section or block, as JSON.",
	} {
		r.Tags[name] = cmp.Or(r.Tags[name], &Entry{Name: name, Summary: summary})
	}
	for object, names := range undocumentedProperties {
		for name := range strings.FieldsSeq(names) {
			if e := r.Objects[object]; e.Part(name) == nil {
				e.Parts = append(e.Parts, &Entry{Name: name})
			}
		}
	}
	// A media object is one of these, and a template cannot know which.
	for _, kind := range []string{"image", "video", "external_video", "model"} {
		for _, property := range r.Objects[kind].Parts {
			if media := r.Objects["media"]; media.Part(property.Name) == nil {
				media.Parts = append(media.Parts, &Entry{Name: property.Name, Summary: property.Summary})
			}
		}
	}
}
