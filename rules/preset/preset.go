// Package preset makes a project's files from Blocks that users can add and
// exclude one by one.
//
// A [Base] holds the options. Each [Block] produces files, tasks, and Addons: data
// for other Blocks, such as a line for the one that writes .gitignore. A [Preset]
// runs its Blocks again until their Addons settle, so none declares an order.
package preset

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/smelt/smelt/tree"
)

// A Base is what the Blocks of a Preset share: options of type O.
type Base[O any] struct {
	// Prepare, if set, fills in defaults and checks the options, before any Block runs.
	Prepare func(project *tree.Tree, options O) (O, error)
}

// A Preset is a choice of Blocks. Their order decides only the order of what
// they contribute to one list.
type Preset[O any] struct {
	Base   Base[O]
	Blocks []AnyBlock[O]
	// Optional Blocks run only once [Preset.Refine] has added them.
	Optional []AnyBlock[O]
}

// Refine returns the Preset with the named Blocks added and excluded. What an
// added Block needs is added with it.
func (p Preset[O]) Refine(add, exclude []string) (Preset[O], error) {
	all := slices.Concat(p.Blocks, p.Optional)
	var names []string
	for _, b := range all {
		names = append(names, b.Info().Name)
	}
	wanted := slices.Concat(names[:len(p.Blocks)], add)
	for _, name := range slices.Concat(add, exclude) {
		if !slices.Contains(names, name) {
			return p, fmt.Errorf("there is no block %q; the blocks are %s", name, strings.Join(names, ", "))
		}
		if slices.Contains(add, name) && slices.Contains(exclude, name) {
			return p, fmt.Errorf("the block %q is both added and excluded", name)
		}
	}
	wanted = slices.DeleteFunc(wanted, func(name string) bool { return slices.Contains(exclude, name) })
	for i := 0; i < len(wanted); i++ {
		for _, needed := range all[slices.Index(names, wanted[i])].Info().Needs {
			if slices.Contains(exclude, needed) || !slices.Contains(names, needed) {
				return p, unmet(wanted[i], needed)
			}
			if !slices.Contains(wanted, needed) {
				wanted = append(wanted, needed)
			}
		}
	}
	p.Blocks, p.Optional = nil, nil
	for i, b := range all {
		if slices.Contains(wanted, names[i]) {
			p.Blocks = append(p.Blocks, b)
		} else {
			p.Optional = append(p.Optional, b)
		}
	}
	return p, nil
}

func unmet(block, needed string) error {
	return fmt.Errorf("the block %q needs the block %q, which is left out", block, needed)
}

// Produce runs the Blocks, and joins what they made once their Addons have
// settled. They may read project, which is nil if there is none yet.
func (p Preset[O]) Produce(ctx context.Context, project *tree.Tree, options O) (Creation, error) {
	if project == nil {
		project = tree.New(nil)
	}
	if p.Base.Prepare != nil {
		var err error
		if options, err = p.Base.Prepare(project.Branch(), options); err != nil {
			return Creation{}, err
		}
	}
	runs, err := settle(ctx, p.Blocks, project, options)
	if err != nil {
		return Creation{}, err
	}
	return join(runs)
}

// Source returns the Preset's files for an empty project, each as a create.
func (p Preset[O]) Source(options O) tree.Source {
	return func(ctx context.Context) (*tree.Tree, error) {
		made, err := p.Produce(ctx, nil, options)
		if err != nil {
			return nil, err
		}
		t := tree.New(nil)
		_, err = made.Stage(t, true)
		return t, err
	}
}
