package model

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/tree"
)

// Below returns the components at or below an ID; "." is all, and "" none.
func (m *Theme) Below(id string) (found []*component.Component) {
	for _, c := range m.Components() {
		if _, below := source.Under(c.ID, id); below && id != "" {
			found = append(found, c)
		}
	}
	return found
}

// Target returns the ID of the component, or of the folder of components, that a
// name on the command line means. A file stands for the component it is in.
func (m *Theme) Target(workDir, name string) (string, error) {
	ids, looked := m.readings(workDir, name)
	for _, id := range ids {
		n, err := m.Tree.Lookup(path.Join(m.Src, id))
		if errors.Is(err, fs.ErrNotExist) || errors.Is(err, tree.ErrLinkLoop) {
			continue
		} else if err != nil {
			return "", err
		}
		if owner := m.Owner(n.Path); !n.Dir && owner != nil {
			return owner.ID, nil
		}
		if len(m.Below(id)) > 0 {
			return id, nil
		}
	}
	hint := "Looked for " + strings.Join(looked, " and ") + "."
	if len(ids) > 0 {
		if near, sure := m.Nearest(ids[0]); sure {
			hint += " Did you mean " + near.ID + "?"
		}
	}
	return "", diag.Fail(diag.Errorf(diag.UnknownTarget, "%s is not a component, nor a folder or file of one", name).
		Fix("%s\n`smelt list` shows the components.", hint).In(""))
}

// readings returns the IDs that a name may mean, and the places that these are.
func (m *Theme) readings(workDir, name string) (ids, looked []string) {
	add := func(id string) {
		if id = path.Clean(id); fs.ValidPath(id) && !slices.Contains(ids, id) {
			ids = append(ids, id)
			looked = append(looked, path.Join(m.Src, id)+" in every layer")
		}
	}
	if rest, aliased := strings.CutPrefix(name, "@/"); aliased {
		add(rest)
		return ids, append(looked, name)[:max(len(looked), 1)]
	}
	host := name
	if !filepath.IsAbs(name) {
		host = filepath.Join(workDir, name)
	}
	for _, layer := range m.Tree.Layers() {
		// Either side may be spelled through a link.
		for _, resolve := range []func(string) (string, error){filepath.Abs, filepath.EvalSymlinks} {
			src, srcErr := resolve(filepath.Join(layer.Dir, layer.Src))
			file, fileErr := resolve(host)
			if id, err := filepath.Rel(src, file); layer.Dir != "" && errors.Join(srcErr, fileErr, err) == nil {
				add(filepath.ToSlash(id))
			}
		}
	}
	if len(ids) == 0 {
		looked = append(looked, host)
	}
	if !filepath.IsAbs(name) {
		slashed := path.Clean(strings.ReplaceAll(name, `\`, "/"))
		if rest, ok := source.Under(slashed, m.Src); ok {
			slashed = rest
		}
		add(slashed)
	}
	return ids, looked
}
