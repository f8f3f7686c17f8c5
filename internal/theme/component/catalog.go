package component

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"slices"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/tree"
)

// Limits on the source folder. Links can make a small one endless.
const (
	maxDepth   = 32
	maxFolders = 100_000
)

// A Catalog holds the components of one state of the source folder.
type Catalog struct {
	// Src is the source folder's path in the Tree.
	Src string
	// Components is sorted by ID.
	Components []*Component
	// NearMisses is sorted by path.
	NearMisses []NearMiss
	// Problems are those that belong to no one component.
	Problems []tree.Diagnostic

	byID map[string]*Component
}

// Get returns the component with the ID, or nil.
func (c *Catalog) Get(id string) *Component { return c.byID[id] }

// Owner returns the innermost component whose folder holds a Tree's path, or nil.
func (c *Catalog) Owner(name string) *Component {
	id, inside := source.Under(name, c.Src)
	for ; inside && id != "."; id = path.Dir(id) {
		if owner := c.byID[id]; owner != nil {
			return owner
		}
	}
	return nil
}

// Find returns the Tree's components. Rules share the result until one of them
// changes the source folder.
func Find(ctx context.Context, t *tree.Tree, endings Endings) (*Catalog, error) {
	src := t.Layers()[0].Src
	return tree.Memo(t, src, fmt.Sprint(endings), func() (*Catalog, error) {
		c := &Catalog{Src: src, byID: map[string]*Component{}}
		folders, err := c.survey(ctx, t, endings)
		if err != nil {
			return nil, err
		}
		slices.SortFunc(c.Components, func(a, b *Component) int { return cmp.Compare(a.ID, b.ID) })
		slices.SortFunc(c.NearMisses, func(a, b NearMiss) int { return cmp.Compare(a.Path, b.Path) })
		c.adoptChildren(folders)
		c.checkNames(t)
		return c, nil
	})
}

// survey reads the source folder level by level, and returns the IDs of all
// folders in it.
func (c *Catalog) survey(ctx context.Context, t *tree.Tree, endings Endings) (ids []string, err error) {
	level := []*folder{{path: c.Src, id: "."}}
	for depth := 0; len(level) > 0; depth++ {
		if depth > maxDepth || len(ids)+len(level) > maxFolders {
			c.Problems = append(c.Problems, diag.Errorf(diag.SourceLimit, "folders go on past Smelt's limits of %d levels and %d folders", maxDepth, maxFolders).
				Fix("Move what is no source out of %s/, and check where its links lead.", c.Src).In(source.Name(t, level[0].path)))
			break
		}
		if err := parallel.Each(ctx, level, func(_ int, f *folder) error { return f.read(t, endings) }); err != nil {
			return nil, err
		}
		var next []*folder
		for _, f := range level {
			ids, next = append(ids, f.id), append(next, f.subfolders...)
			c.NearMisses = append(c.NearMisses, f.nearMisses...)
			if f.component == nil {
				c.Problems = append(c.Problems, f.problems...)
				continue
			}
			f.component.Problems = f.problems
			c.Components, c.byID[f.id] = append(c.Components, f.component), f.component
		}
		level = next
	}
	return ids, nil
}

// adoptChildren gives each component the blocks in its own blocks folder, also
// those in grouping folders, but not those inside another component.
func (c *Catalog) adoptChildren(folders []string) {
	slices.Sort(folders)
	for _, id := range folders {
		parent := c.Owner(path.Join(c.Src, path.Dir(id)))
		if parent == nil {
			continue
		}
		if _, below := source.Under(id, parent.ID+"/blocks"); !below {
			continue
		}
		parent.BlockDirs = append(parent.BlockDirs, path.Join(c.Src, id))
		if child := c.byID[id]; child != nil && child.Kind == Block {
			parent.Children = append(parent.Children, child)
		}
	}
}
