package shopify

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/jsonc"
	"github.com/smelt/smelt/internal/liquid"
	"github.com/smelt/smelt/internal/shopify/facts"
)

var onlyType = &facts.Shape{Required: typed.Required, Keys: typed.Keys, Closed: true}

// isLocal reports whether an entry of `blocks` defines a block in place.
func isLocal(entry *jsonc.Value) bool {
	return !strings.HasPrefix(entry.Get("type").Str(), "@") && (entry.Get("name") != nil || entry.Get("settings") != nil)
}

func isStatic(ref liquid.Reference) bool { return ref.Tag == "content_for" }

func (c *checker) blocks(file File) {
	entries := list(file.Schema.Get("blocks"))
	local := slices.IndexFunc(entries, isLocal)
	mixed := file.Markup.ThemeBlocks || slices.ContainsFunc(file.Markup.References, isStatic)
	seen := map[[2]string]bool{}
	for _, entry := range entries {
		kind := entry.Get("type")
		what := subject{noun: "the block", id: kind.Str()}
		if !isLocal(entry) {
			if c.object(entry, onlyType, what) && kind.Is(jsonc.String) && kind.Text != "@app" {
				mixed = (kind.Text == "@theme" || c.exists(kind)) || mixed
			}
			continue
		}
		c.members(entry, published().Objects["LocalBlock"], what)
		c.length(entry.Get("name"), "the name", 25, diag.Errorf)
		c.settings(entry.Get("settings"))
		for _, key := range []string{"type", "name"} {
			if v := entry.Get(key); v.Is(jsonc.String) {
				if seen[[2]string{key, v.Text}] {
					c.report(v, diag.Errorf(diag.DuplicateID, "two blocks have the %s `%s`", key, v.Text).Fix("Rename one of them."))
				}
				seen[[2]string{key, v.Text}] = true
			}
		}
	}
	const fix = "Make it a block of its own, in a blocks/ folder inside this component."
	if local >= 0 && file.Block {
		c.report(entries[local], diag.Errorf(diag.MixedBlocks, "a theme block cannot define local blocks such as `%s`", entries[local].Get("type").Str()).Fix(fix))
	} else if local >= 0 && mixed {
		c.report(entries[local], diag.Errorf(diag.MixedBlocks, "a section cannot have both theme blocks and local blocks such as `%s`", entries[local].Get("type").Str()).Fix(fix))
	}
}

// exists reports whether a block type names a file, and reports it if not.
func (c *checker) exists(kind *jsonc.Value) bool {
	_, exists := c.theme.Block(kind.Text)
	// An alias that is still here has been reported as one.
	if !exists && !strings.Contains(kind.Text, "./") && !strings.HasPrefix(kind.Text, "@/") {
		c.report(kind, diag.Errorf(diag.BlockType, "there is no block `%s`", kind.Text).
			Fix("%s", didYouMean(kind.Text, slices.Values(append(c.theme.Blocks(), "@app", "@theme")), "Name a block by its alias, such as @/blocks/text, or give a local block a `name`.")))
	}
	return exists
}
