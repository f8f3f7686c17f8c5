// Package schematic runs generators: named rules with checked options, which come
// in collections and may schedule tasks around the commit.
//
// A generator is written in Go, or in TypeScript as for Angular's schematics. A
// [Host] finds collections by name, and an [Engine] runs what is in them.
package schematic

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/smelt/smelt/tree"
)

// Options are the input of a schematic or a task. Values count as encoding/json
// would write them, and arrive as it would read them.
type Options map[string]any

// Decode fills v, as [json.Unmarshal] does.
func (o Options) Decode(v any) error {
	data, err := json.Marshal(o)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, v)
}

// A Factory makes a schematic's rule. The options have passed its schema.
type Factory func(*Context, Options) (tree.Rule, error)

// Typed makes a Factory of a function whose options are a struct.
func Typed[T any](factory func(*Context, T) tree.Rule) Factory {
	return func(c *Context, options Options) (tree.Rule, error) {
		var typed T
		if err := options.Decode(&typed); err != nil {
			return nil, fmt.Errorf("the options of %s: %w", c.name, err)
		}
		return factory(c, typed), nil
	}
}

// A Schematic is one generator of a Collection.
type Schematic struct {
	Name, Description string
	// Aliases are further names, which are not listed.
	Aliases []string
	// Hidden keeps it out of listings. Private also keeps it from running, except
	// when a schematic of the same collection calls it.
	Hidden, Private bool
	// SkipIgnored makes the schematic skip what git ignores when it walks the Tree, as
	// rules.SkipIgnored does. It also applies to the schematic that Extends names.
	SkipIgnored bool
	// Extends redirects to another schematic, as "name" or "collection:name". The
	// schema and the factory are then that one's.
	Extends string
	// Schema is the JSON Schema of the options. If it is empty, it is read from
	// SchemaFile; with neither, any options pass.
	Schema, SchemaFile string
	Factory            Factory
}

// A Collection is a set of schematics.
type Collection struct {
	// Name tells the collection from all others of its Host.
	Name string
	// Extends names the collections whose schematics it inherits. Its own win,
	// and then those of the last one listed.
	Extends    []string
	Schematics []Schematic
	// Dir is the folder from which the names of other collections are resolved,
	// if the collection has one.
	Dir string
}

// A Host finds collections.
type Host interface {
	// Collection returns the named collection, or an error that matches
	// [ErrNoCollection]. from is the collection that asks, or nil.
	Collection(ctx context.Context, name string, from *Collection) (*Collection, error)
}

// ErrNoCollection means that a Host does not know a collection.
var ErrNoCollection = errors.New("there is no collection")

// Registry is a Host of collections that are written in Go.
type Registry []*Collection

// Collection returns the first collection with the name.
func (r Registry) Collection(_ context.Context, name string, _ *Collection) (*Collection, error) {
	for _, c := range r {
		if c.Name == name {
			return c, nil
		}
	}
	return nil, fmt.Errorf("%w %q", ErrNoCollection, name)
}

// Hosts is a Host that asks several in turn.
type Hosts []Host

// Collection returns the answer of the first Host that knows the name.
func (h Hosts) Collection(ctx context.Context, name string, from *Collection) (*Collection, error) {
	c, err := Registry(nil).Collection(ctx, name, from)
	for i := 0; i < len(h) && errors.Is(err, ErrNoCollection); i++ {
		c, err = h[i].Collection(ctx, name, from)
	}
	return c, err
}
