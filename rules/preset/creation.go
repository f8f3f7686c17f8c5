package preset

import (
	"errors"
	"fmt"
	"io/fs"
	"reflect"
	"slices"

	"github.com/smelt/smelt/rules/schematic"
	"github.com/smelt/smelt/tree"
)

// A Creation is what a Block, or a whole Preset, produces.
type Creation struct {
	Files []File
	// Tasks are for [schematic.Context.AddTask]. Equal ones are joined.
	Tasks []schematic.Task
	// Addons is empty in a Preset's Creation.
	Addons []Addon
	// Suggestions are for the user. Equal ones are joined.
	Suggestions []Suggestion
}

// A Suggestion is something for the user to do next.
type Suggestion struct {
	// Action is a command or a few words, and Reason what it is good for.
	Action, Reason string
}

// A File is one file of a Creation.
type File struct {
	Path, Content string
	Executable    bool
	// Update marks content that was made from the project's file, and so may replace it.
	Update bool
}

// Stage writes the files to t. Unless force is set, it leaves alone those that
// exist with other content and are no updates, and returns their paths.
func (c Creation) Stage(t *tree.Tree, force bool) (kept []string, err error) {
	for _, file := range c.Files {
		old, err := t.Get(file.Path)
		switch exists := err == nil && old.Layer == 0; {
		case err != nil && !errors.Is(err, fs.ErrNotExist):
			return nil, err
		case exists && old.Content == file.Content:
		case exists && !force && !file.Update:
			kept = append(kept, file.Path)
		default:
			if err := t.Put(file.entry()); err != nil {
				return nil, err
			}
		}
	}
	return kept, nil
}

func (f File) entry() tree.Entry {
	e := tree.Entry{Path: f.Path, Content: f.Content}
	if f.Executable {
		e.Mode = 0o755
	}
	return e
}

// A ConflictError reports two Blocks that disagree.
type ConflictError struct {
	Blocks [2]string
	// About is a file, or a place in the Addons of a third Block.
	About string
}

func (e *ConflictError) Error() string {
	return fmt.Sprintf("the blocks %q and %q disagree about %s", e.Blocks[0], e.Blocks[1], e.About)
}

// join makes one Creation of the Blocks' last results.
func join(runs []*run) (all Creation, err error) {
	var makers []string // of all.Files
	for _, r := range runs {
		for _, file := range r.made.Files {
			if file.Path, err = tree.Clean(file.Path); err != nil {
				return Creation{}, fmt.Errorf("block %q: %w", r.name, err)
			}
			if i := slices.IndexFunc(all.Files, file.overlaps); i < 0 {
				all.Files, makers = append(all.Files, file), append(makers, r.name)
			} else if all.Files[i] != file {
				return Creation{}, &ConflictError{[2]string{makers[i], r.name}, "the file " + min(file.Path, all.Files[i].Path)}
			}
		}
		all.Tasks, all.Suggestions = appendNew(all.Tasks, r.made.Tasks), appendNew(all.Suggestions, r.made.Suggestions)
	}
	return all, nil
}

// overlaps reports whether the paths are equal, or one needs the other as a folder.
func (f File) overlaps(other File) bool {
	a, b := f.Path+"/", other.Path+"/"
	n := min(len(a), len(b))
	return a[:n] == b[:n]
}

func appendNew[T any](list, more []T) []T {
	for _, item := range more {
		if !slices.ContainsFunc(list, func(old T) bool { return reflect.DeepEqual(old, item) }) {
			list = append(list, item)
		}
	}
	return list
}
