package schematic

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/suggest"
)

// ParseName splits "collection:name". The collection is empty if there is no colon.
func ParseName(s string) Call {
	colon := strings.LastIndexByte(s, ':')
	if colon < len(filepath.VolumeName(s)) {
		return Call{Name: s}
	}
	return Call{Collection: s[:colon], Name: s[colon+1:]}
}

// A resolver follows names through a Host, which it asks for each only once.
type resolver struct {
	host   Host
	loaded map[request]*Collection
}

type request struct {
	name string
	from *Collection
}

// An entry is a schematic with the collection that defines it.
type entry struct {
	Schematic
	owner *Collection
}

func (e *Engine) newResolver() *resolver {
	r := &resolver{host: e.Host, loaded: map[request]*Collection{}}
	if r.host == nil {
		r.host = Hosts{}
	}
	return r
}

func (r *resolver) load(ctx context.Context, name string, from *Collection) (*Collection, error) {
	if name == "" && from != nil {
		return from, nil
	}
	if c := r.loaded[request{name, from}]; c != nil {
		return c, nil
	}
	c, err := r.host.Collection(ctx, name, from)
	if errors.Is(err, ErrNoCollection) {
		return nil, errors.Join(ErrNoCollection, diag.Fail(diag.Errorf(diag.UnknownGenerator, "%v", err).Fix("Check the path, or install the package.").In(from.file())))
	} else if err != nil {
		return nil, err
	}
	taken := map[string]bool{}
	for _, s := range c.Schematics {
		for _, name := range append([]string{s.Name}, s.Aliases...) {
			if taken[name] {
				return nil, c.refuse(diag.Errorf(diag.BadCollection, "the collection uses the name %q twice", name).Fix("Give each schematic and alias its own name."))
			}
			taken[name] = true
		}
	}
	r.loaded[request{name, from}] = c
	return c, nil
}

// file returns the collection's file, or "" if it has none.
func (c *Collection) file() string {
	if c == nil || !filepath.IsAbs(c.Name) {
		return ""
	}
	return c.Name
}

func (c *Collection) refuse(p diag.Problem) error { return diag.Fail(p.In(c.file())) }

// entries returns a collection's schematics and the inherited ones, strongest first.
func (r *resolver) entries(ctx context.Context, c *Collection, heirs []string) (all []entry, err error) {
	if slices.Contains(heirs, c.Name) {
		return nil, c.refuse(diag.Errorf(diag.BadCollection, "the collection extends itself: %s", strings.Join(append(heirs, c.Name), " -> ")).Fix("Remove one `extends`."))
	}
	for _, s := range c.Schematics {
		all = append(all, entry{s, c})
	}
	for _, name := range slices.Backward(c.Extends) {
		base, err := r.load(ctx, name, c)
		if err != nil {
			return nil, err
		}
		inherited, err := r.entries(ctx, base, append(slices.Clip(heirs), c.Name))
		if err != nil {
			return nil, err
		}
		all = append(all, inherited...)
	}
	return all, nil
}

// find returns the schematic that a call means, past aliases and redirects.
func (r *resolver) find(ctx context.Context, call Call, from *Collection) (entry, error) {
	skipIgnored := false
	for range maxDepth {
		c, err := r.load(ctx, call.Collection, from)
		if err != nil {
			return entry{}, err
		}
		all, err := r.entries(ctx, c, nil)
		if err != nil {
			return entry{}, err
		}
		i := slices.IndexFunc(all, func(e entry) bool { return e.Name == call.Name || slices.Contains(e.Aliases, call.Name) })
		if i < 0 || all[i].Private && (from == nil || from.Name != c.Name) {
			return entry{}, unknown(c, call.Name, listed(all))
		}
		if skipIgnored = skipIgnored || all[i].SkipIgnored; all[i].Extends == "" {
			all[i].SkipIgnored = skipIgnored
			return all[i], nil
		}
		call, from = ParseName(all[i].Extends), all[i].owner
	}
	return entry{}, from.refuse(diag.Errorf(diag.BadCollection, "the schematic %q extends itself", call.Name).Fix("Remove one `extends`."))
}

// listed returns what users may run, by name.
func listed(all []entry) []Schematic {
	strongest := map[string]Schematic{}
	for _, e := range slices.Backward(all) {
		strongest[e.Name] = e.Schematic
	}
	maps.DeleteFunc(strongest, func(_ string, s Schematic) bool {
		return s.Private || s.Extends != "" && ParseName(s.Extends).Collection == ""
	})
	return slices.SortedFunc(maps.Values(strongest), func(a, b Schematic) int { return cmp.Compare(a.Name, b.Name) })
}

func unknown(c *Collection, name string, known []Schematic) error {
	var names []string
	for _, s := range known {
		if !s.Hidden {
			names = append(names, s.Name)
		}
	}
	p := diag.Errorf(diag.UnknownGenerator, "there is no generator %q", name)
	if near := suggest.Nearest(name, slices.Values(names)); near != "" {
		return c.refuse(p.Fix("Did you mean %q?", near))
	}
	return c.refuse(p.Fix("The collection has: %s.", cmp.Or(strings.Join(names, ", "), "nothing")))
}
