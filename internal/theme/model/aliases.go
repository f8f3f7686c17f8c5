package model

import (
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/suggest"
	"github.com/smelt/smelt/internal/theme/component"
)

// aliased returns the component that an alias in from leads to, or nil.
func (m *Theme) aliased(from *component.Component, alias string) *component.Component {
	return m.Component(component.AliasID(from.ID, alias))
}

// Resolve returns the component that an alias in from names, or else nil and
// what is wrong.
func (m *Theme) Resolve(from *component.Component, alias string) (*component.Component, diag.Problem) {
	id := component.AliasID(from.ID, alias)
	target := m.Component(id)
	if strings.Contains(alias, "..") && slices.Contains(strings.Split(alias, "/"), "..") {
		p := diag.Errorf(diag.ParentAlias, "%q uses ../, which aliases do not allow", alias)
		if target != nil {
			return nil, p.Fix("Write %q.", target.Alias())
		}
		return nil, p.Fix("Use @/ for a path from %s/, or ./ for one inside this component.", m.Src)
	}
	if target != nil {
		return target, diag.Problem{}
	}
	p := diag.Errorf(diag.UnknownComponent, "there is no component %q", alias)
	create := path.Join(m.Src, id, path.Base(id)) + ".liquid"
	near, sure := m.Nearest(id)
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
func (m *Theme) Nearest(id string) (near *component.Component, sure bool) {
	m.suggestsFrom(m.Src)
	c := m.catalog()
	id = strings.TrimSuffix(id, ".liquid")
	if owner := c.byID[path.Dir(id)]; owner != nil && path.Base(owner.ID) == path.Base(id) {
		return owner, true // it names the file, not the folder
	}
	// Thousands of files may name one missing component.
	find, _ := c.nearest.LoadOrStore(id, sync.OnceValues(func() (*component.Component, bool) {
		const worthAGuess = 500 // among more, the nearest is no help
		candidates, name := []string(nil), suggest.Nearest(path.Base(id), maps.Keys(c.byBase))
		if name != "" {
			candidates = c.byBase[name]
		} else if len(c.components) <= worthAGuess {
			candidates = slices.Collect(maps.Keys(c.byID))
		}
		best, _ := suggest.Closest(id, slices.Values(candidates))
		return c.byID[best], name != ""
	}))
	return find.(func() (*component.Component, bool))()
}
