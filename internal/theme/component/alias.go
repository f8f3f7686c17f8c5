package component

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/suggest"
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

// Resolve returns the component that an alias in from names, or else nil and
// what is wrong.
func (c *Catalog) Resolve(from *Component, alias string) (*Component, diag.Problem) {
	id := AliasID(from.ID, alias)
	target := c.byID[id]
	if strings.Contains(alias, "..") && slices.Contains(strings.Split(alias, "/"), "..") {
		p := diag.Errorf(diag.ParentAlias, "%q climbs with ../, which aliases do not allow", alias)
		if target != nil {
			return nil, p.Fix("Write %q.", target.Alias())
		}
		return nil, p.Fix("Use @/ for a path from %s/, or ./ for one inside this component.", c.Src)
	}
	if target != nil {
		return target, diag.Problem{}
	}
	p := diag.Errorf(diag.UnknownComponent, "there is no component %q", alias)
	create := path.Join(c.Src, id, path.Base(id)) + ".liquid"
	near, sure := c.Nearest(id)
	if near == nil {
		return nil, p.Fix("Create %s.", create)
	}
	spelled := near.Alias()
	if rest, inside := strings.CutPrefix(near.ID, from.ID+"/"); inside && alias[0] == '.' {
		spelled = "./" + rest
	}
	if sure {
		return nil, p.Fix("Did you mean %q?", spelled)
	}
	return nil, p.Fix("Create %s, or name another component; the nearest is %q.", create, spelled)
}

// Nearest returns the component whose ID is most like id, if there is any, and
// whether it is so alike that id is probably a slip.
func (c *Catalog) Nearest(id string) (near *Component, sure bool) {
	id = strings.TrimSuffix(id, ".liquid")
	if owner := c.byID[path.Dir(id)]; owner != nil && path.Base(owner.ID) == path.Base(id) {
		return owner, true // it names the file, not the folder
	}
	byName := map[string][]string{}
	for _, other := range c.Components {
		byName[path.Base(other.ID)] = append(byName[path.Base(other.ID)], other.ID)
	}
	candidates := maps.Keys(c.byID)
	name := suggest.Nearest(path.Base(id), maps.Keys(byName))
	if name != "" {
		candidates = slices.Values(byName[name])
	}
	best, _ := suggest.Closest(id, candidates)
	return c.byID[best], name != ""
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
