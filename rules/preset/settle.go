package preset

import (
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/smelt/smelt/tree"
)

// Bounds on Addons that keep changing. News takes one round to cross one Block.
const (
	spareRounds  = 100
	maxAddonSize = 4 << 20
)

// A CycleError reports Blocks whose Addons never settle.
type CycleError struct{ Blocks []string }

func (e *CycleError) Error() string {
	return "the addons of these blocks never settle: " + strings.Join(e.Blocks, ", ")
}

// A run is a Block's latest input and result.
type run struct {
	name    string
	addons  reflect.Value
	made    Creation
	changed int // the last round in which it sent something new
	// Either error may be due to an Addon that is still to be sent or withdrawn,
	// so they count only at the end.
	conflict, failure error
}

// settle runs the Blocks in rounds. Each round's Addons are merged afresh from the
// last results, so what a Block no longer sends is gone.
func settle[O any](ctx context.Context, blocks []AnyBlock[O], project *tree.Tree, options O) ([]*run, error) {
	runs, err := newRuns(blocks)
	for round := 1; err == nil; round++ {
		due := map[int]bool{}
		for i, r := range runs {
			var m merger
			addons := m.merge(blocks[i].defaults(), sentTo(blocks[i], runs), r.name)
			due[i] = round == 1 || !reflect.DeepEqual(addons.Interface(), r.addons.Interface())
			r.addons, r.conflict = addons, m.conflict
		}
		settled, size := true, 0
		for i, r := range runs {
			if !due[i] {
				continue
			}
			before := r.made.Addons
			// The Block gets a copy, which it may sort or otherwise change.
			r.made, r.failure = blocks[i].produce(project.Branch(), options, clone(r.addons))
			if !slices.EqualFunc(before, r.made.Addons, Addon.equal) {
				r.changed, settled = round, false
			}
			for _, addon := range r.made.Addons {
				n, err := addon.size()
				if err != nil {
					return nil, fmt.Errorf("block %q: %w", r.name, err)
				}
				size += n
			}
		}
		switch {
		case settled:
			return runs, firstError(runs)
		case round > len(runs)+spareRounds || size > maxAddonSize && round > len(runs):
			return nil, cycle(runs, round)
		}
		err = ctx.Err()
	}
	return nil, err
}

func newRuns[O any](blocks []AnyBlock[O]) (runs []*run, err error) {
	listed := map[string]bool{}
	for _, b := range blocks {
		name := b.Info().Name
		if listed[name] {
			return nil, fmt.Errorf("the preset has two blocks named %q", name)
		}
		listed[name], runs = true, append(runs, &run{name: name})
	}
	for _, b := range blocks {
		for _, needed := range b.Info().Needs {
			if !listed[needed] {
				return nil, unmet(b.Info().Name, needed)
			}
		}
	}
	return runs, nil
}

func sentTo(to target, runs []*run) (sent []part) {
	for _, r := range runs {
		for _, addon := range r.made.Addons {
			if addon.to == to {
				sent = append(sent, part{r.name, addon.value})
			}
		}
	}
	return sent
}

func (a Addon) equal(b Addon) bool {
	return a.to == b.to && (a.to == nil || reflect.DeepEqual(a.value.Interface(), b.value.Interface()))
}

// size also refuses what could never equal itself, such as a function.
func (a Addon) size() (int, error) {
	if a.to == nil {
		return 0, nil
	}
	data, err := json.Marshal(a.value.Interface())
	if err != nil {
		return 0, fmt.Errorf("its addon for %q is not plain data: %w", a.to.Info().Name, err)
	}
	return len(data), nil
}

func firstError(runs []*run) error {
	for _, r := range runs {
		if r.conflict != nil {
			return r.conflict
		}
		if r.failure != nil {
			return fmt.Errorf("block %q: %w", r.name, r.failure)
		}
	}
	return nil
}

func cycle(runs []*run, round int) error {
	e := new(CycleError)
	for _, r := range runs {
		if r.changed > round-len(runs) {
			e.Blocks = append(e.Blocks, r.name)
		}
	}
	return e
}
