package model

import (
	"cmp"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/tree"
)

// Limits on the source folder. Links can make a small one endless.
const (
	maxDepth   = 32
	maxFolders = 100_000
)

// A catalog holds the components of one state of the source folder.
type catalog struct {
	components []*component.Component // by ID
	nearMisses []component.NearMiss   // by path
	// problems is by component ID, with "" for those that belong to none.
	problems       map[string][]tree.Diagnostic
	folders        map[string]*component.Folder
	byID, byOutput map[string]*component.Component
	byBase         map[string][]string // IDs, by their last element
	err            error
	nearest        sync.Map
}

// Components returns all components, sorted by ID.
func (m *Theme) Components() []*component.Component { return m.findComponents().components }

// CountBuilt returns how many components the rules have built on the Theme's Tree.
func (m *Theme) CountBuilt() (n int) {
	for name := range m.Tree.Outputs() {
		if path.Ext(name) == ".liquid" && path.Base(name) != component.Shared+".liquid" {
			n++
		}
	}
	return n
}

// NearMisses returns the files that look meant for a component, sorted by path.
func (m *Theme) NearMisses() []component.NearMiss { return m.catalog().nearMisses }

// Problems returns what is wrong with the name or the set of files of the component
// with an ID, or for "" with the source folder.
func (m *Theme) Problems(id string) []tree.Diagnostic { return m.catalog().problems[id] }

// folder returns a folder of the sources, or nil. The answer depends on that folder alone.
func (m *Theme) folder(id string) *component.Folder {
	c := m.catalog()
	m.Fail(c.err)
	switch f := c.folders[id]; {
	case m == m.whole:
	case f == nil && fs.ValidPath(id):
		m.Tree.DependOn(path.Join(m.Src, id))
	case f != nil:
		if m.Tree.DependOn(f.Path); f.Component != nil && f.Component.Files[component.KeptName] != "" {
			m.Tree.DependOn(f.Component.Files[component.KeptName])
		}
	}
	return c.folders[id]
}

// Component returns the component with the ID, or nil.
func (m *Theme) Component(id string) *component.Component {
	if f := m.folder(id); f != nil {
		return f.Component
	}
	return nil
}

// Owner returns the innermost component whose folder holds a Tree's path, or nil.
func (m *Theme) Owner(name string) *component.Component {
	id, inside := source.Under(name, m.Src)
	for id = path.Dir(id); inside && id != "."; id = path.Dir(id) {
		if owner := m.Component(id); owner != nil {
			return owner
		}
	}
	return nil
}

// Builder returns the component that is built as a Target, or nil.
func (m *Theme) Builder(target Target) *component.Component {
	if c := m.catalog().byOutput[target.Path()]; c != nil {
		return m.Component(c.ID)
	}
	const longestName = 255
	if _, rest, _ := strings.Cut(target.Name, "built--"); component.IsBuilt(target.Name) && len(rest) < longestName {
		m.await("", rest)
	}
	return nil
}

// await reads each folder below parent in which a component with the rest of a built
// name could appear. A "--" there may divide two folders, or be part of one's name.
func (m *Theme) await(parent, rest string) {
	m.folder(parent + rest)
	for i := range len(rest) {
		if strings.HasPrefix(rest[i:], "--") && m.catalog().folders[parent+rest[:i]] != nil {
			m.await(parent+rest[:i]+"/", rest[i+2:])
		} else if strings.HasPrefix(rest[i:], "--") {
			m.folder(parent + rest[:i])
		}
	}
}

// suggestsFrom notes that an answer holds a suggestion from the names in a folder of the
// Tree. A change there makes it again, but is no reason to rebuild a file.
func (m *Theme) suggestsFrom(dir string) {
	_, err := tree.Memo(m.Tree, dir, "", func() (*catalog, error) { return nil, nil })
	m.Fail(err)
}

// Children returns the private blocks of a component, sorted by ID: those in its own
// blocks folder and in grouping folders there, but not those inside another component.
func (m *Theme) Children(c *component.Component) (children []*component.Component) {
	var visit func(id string)
	visit = func(id string) {
		switch f := m.folder(id); {
		case f == nil:
		case f.Component == nil:
			for _, inner := range f.Subfolders {
				visit(inner)
			}
		case f.Component.Kind == component.Block:
			children = append(children, f.Component)
		}
	}
	if own := m.folder(c.ID); own != nil && slices.Contains(own.Subfolders, c.ID+"/blocks") {
		visit(c.ID + "/blocks")
	}
	slices.SortFunc(children, byID)
	return children
}

func byID(a, b *component.Component) int { return cmp.Compare(a.ID, b.ID) }

func (m *Theme) findComponents() *catalog {
	return Derive(m, "", func(m *Theme) *catalog {
		c := &catalog{
			problems: map[string][]tree.Diagnostic{}, folders: map[string]*component.Folder{},
			byID: map[string]*component.Component{}, byOutput: map[string]*component.Component{}, byBase: map[string][]string{},
		}
		m.survey(c)
		slices.SortFunc(c.components, byID)
		slices.SortFunc(c.nearMisses, func(a, b component.NearMiss) int { return cmp.Compare(a.Path, b.Path) })
		for _, each := range c.components {
			c.byID[each.ID], c.byOutput[each.Output()] = each, each
			c.byBase[path.Base(each.ID)] = append(c.byBase[path.Base(each.ID)], each.ID)
		}
		for id, problems := range component.CheckNames(m.Tree, c.components) {
			c.problems[id] = slices.Concat(c.problems[id], problems)
		}
		return c
	})
}

// survey reads the source folder level by level.
func (m *Theme) survey(c *catalog) {
	for depth, level := 0, []string{"."}; len(level) > 0; depth++ {
		if depth > maxDepth || len(c.folders)+len(level) > maxFolders {
			c.problems[""] = append(c.problems[""], diag.Errorf(diag.SourceLimit, "the folders exceed Smelt's limits of %d levels and %d folders", maxDepth, maxFolders).
				Fix("Move files that are not sources out of %s/, and check where its symbolic links point.", m.Src).In(source.Name(m.Tree, path.Join(m.Src, level[0]))))
			return
		}
		folders := make([]*component.Folder, len(level))
		err := parallel.Each(m.ctx, level, func(i int, id string) (err error) {
			folders[i], err = tree.Derive(m.Tree, m.scope+id, func(t *tree.Tree) (*component.Folder, error) {
				return component.ReadFolder(t, m.Src, id, m.Endings)
			})
			return err
		})
		if m.Fail(err); err != nil {
			c.err = err
			return
		}
		var next []string
		for i, f := range folders {
			owner := ""
			if f.Component != nil {
				owner, c.components = level[i], append(c.components, f.Component)
			}
			if len(f.Problems) > 0 {
				c.problems[owner] = append(c.problems[owner], f.Problems...)
			}
			c.folders[level[i]], c.nearMisses, next = f, append(c.nearMisses, f.NearMisses...), append(next, f.Subfolders...)
		}
		level = next
	}
}
