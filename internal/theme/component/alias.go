package component

import (
	"path"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// IsAlias reports whether a name in a tag or a schema refers to a component.
func IsAlias(name string) bool {
	return strings.HasPrefix(name, "@/") || strings.HasPrefix(name, "./") || strings.HasPrefix(name, "../")
}

// AliasID returns the ID that an alias in the component at fromID stands for.
func AliasID(fromID, alias string) string {
	if rest, rooted := strings.CutPrefix(alias, "@/"); rooted {
		return path.Clean(strings.TrimLeft(rest, "/"))
	}
	return path.Join(fromID, alias)
}

// BlockTypes returns every string in a schema that names a block type: in its
// blocks, and at any depth in its presets and its default.
func BlockTypes(schema *jsonc.Value) []*jsonc.Value {
	types := NestedBlockTypes(schema)
	for _, preset := range schema.Get("presets").Children() {
		types = append(types, NestedBlockTypes(preset)...)
	}
	return append(types, NestedBlockTypes(schema.Get("default"))...)
}

// NestedBlockTypes returns the types of owner's blocks, and of theirs in turn.
func NestedBlockTypes(owner *jsonc.Value) (types []*jsonc.Value) {
	for _, block := range owner.Get("blocks").Children() {
		if name := block.Get("type"); name.Is(jsonc.String) {
			types = append(types, name)
		}
		types = append(types, NestedBlockTypes(block)...)
	}
	return types
}
