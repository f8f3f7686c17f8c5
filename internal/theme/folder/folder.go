// Package folder names the folders of a Shopify theme.
package folder

// The folders that Shopify reads.
const (
	Assets    = "assets"
	Blocks    = "blocks"
	Config    = "config"
	Layout    = "layout"
	Locales   = "locales"
	Sections  = "sections"
	Snippets  = "snippets"
	Templates = "templates"
	// Listings has a folder for each preset of a Theme Store package, with
	// templates and section groups of its own.
	Listings = "listings"
)

// All returns the folders that are uploaded to a store, which Listings is not.
func All() []string {
	return []string{Assets, Blocks, Config, Layout, Locales, Sections, Snippets, Templates}
}

// WithLiquid returns the folders that hold templates.
func WithLiquid() []string { return []string{Blocks, Layout, Sections, Snippets, Templates} }
