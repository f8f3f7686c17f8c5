package symbol

import (
	"errors"
	"fmt"
	"iter"
	"path"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/internal/theme/model"
)

// An asset is a file of assets/, by its path in the Tree.
type asset struct {
	m    *model.Theme
	path string
}

// assetNames yields the strings of a template that name an asset, with its path.
func assetNames(m *model.Theme, f *model.File) iter.Seq2[liquid.Span, string] {
	return func(yield func(liquid.Span, string) bool) {
		for name := range check.AssetNames(f) {
			if found := m.Asset(name.Value); found != "" && !yield(name.Content(), found) {
				return
			}
		}
	}
}

func assetAt(m *model.Theme, f *model.File, offset int) (Symbol, liquid.Span) {
	for span, name := range assetNames(m, f) {
		if Touches(span, offset) {
			return asset{m, name}, span
		}
	}
	return nil, liquid.Span{}
}

func (a asset) Name() string            { return path.Base(a.path) }
func (a asset) Definitions() []Location { return []Location{whole(a.m, a.path)} }

func (a asset) Describe() string {
	if info, err := a.m.Tree.Stat(a.path); err == nil {
		return fmt.Sprintf("%s, %.1f KiB", code(a.path), float64(info.Size())/1024)
	}
	return code(a.path)
}

func (a asset) Uses() (all []Location) {
	for _, f := range templates(a.m) {
		for span, name := range assetNames(a.m, f) {
			if name == a.path {
				all = append(all, Location{f.File, span})
			}
		}
	}
	return all
}

func (asset) Rename(string) (Change, error) {
	return Change{}, errors.New("scripts, stylesheets and merchants' pages may also refer to an asset, so a rename could miss some uses")
}
