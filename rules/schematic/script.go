package schematic

import (
	"context"
	"encoding/json"
	"path/filepath"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/angular"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/tree"
)

// scriptFactory runs the TypeScript or JavaScript that a collection.json names.
func scriptFactory(collection source.File, named *jsonc.Value) Factory {
	factory := angular.NewFactory(filepath.Dir(collection.Name), named.Text, func(p diag.Problem) tree.Diagnostic { return collection.At(named.Start, p) })
	return func(c *Context, options Options) (tree.Rule, error) {
		data, err := json.Marshal(options)
		declared := []string{}
		for _, o := range c.described.Options {
			declared = append(declared, o.Name)
		}
		return func(ctx context.Context, t *tree.Tree) (*tree.Tree, error) {
			return factory.Run(ctx, t, angular.Call{
				Name: c.name, Options: string(data), Declared: declared, Force: c.engine.Force, Logger: c.Logger(),
				Schematic: func(collection, name, options string) (tree.Rule, error) {
					call := Call{Collection: collection, Name: name}
					err := json.Unmarshal([]byte(options), &call.Options)
					return c.Rule(call), err
				},
				AddTask: func(described string) (string, error) {
					var task Task
					if err := json.Unmarshal([]byte(described), &task); err != nil {
						return "", err
					}
					return c.AddTask(task), nil
				},
			})
		}, err
	}
}
