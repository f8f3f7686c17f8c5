package component

import (
	"path"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/tree"
)

// maxNameLength leaves room, within the 255 bytes that disks allow, for the
// extension and a temporary file's suffix.
const maxNameLength = 230

// Quotable reports whether a name can stand in a Liquid string and comment, and
// in a file name, and still be only text.
func Quotable(name string) bool {
	return utf8.ValidString(name) && !strings.ContainsFunc(name, func(r rune) bool {
		return unicode.IsControl(r) || strings.ContainsRune(`'"{}%\`, r)
	})
}

// CheckNames returns, by ID, the built names that cannot be written or are taken twice.
func CheckNames(t *tree.Tree, components []*Component) map[string][]tree.Diagnostic {
	problems, taken := map[string][]tree.Diagnostic{}, make(map[string]*Component, len(components))
	for _, this := range components {
		key := strings.ToLower(this.Output())
		other := taken[key]
		taken[key] = this

		var p diag.Problem
		switch {
		case !Quotable(this.ID):
			p = diag.Errorf(diag.ComponentName, "the name %q cannot be written in a Liquid tag", this.ID).
				Fix("Rename the folder and its files, with letters, digits, - and _ only.")
		case len(this.Name) > maxNameLength:
			p = diag.Errorf(diag.ComponentName, "the built name would have %d bytes; a file name can have at most %d", len(this.Name), maxNameLength).
				Fix("Shorten the folder names, or nest the component less deeply.")
		case other == nil:
			continue
		case this.Kept || other.Kept:
			p = claimedTwice(t, other, this)
		case other.Name == this.Name:
			p = diag.Errorf(diag.NameClash, "%s and %s would both be built as %s", source.Name(t, other.Dir), source.Name(t, this.Dir), this.Output()).
				Fix("Rename one of them.")
		default:
			p = diag.Errorf(diag.CaseClash, "%s and %s differ only in case, so macOS and Windows would build them to one file", source.Name(t, other.Dir), source.Name(t, this.Dir)).
				Fix("Rename one of them.")
		}
		d := p.In(source.Name(t, this.Files[Liquid]))
		problems[this.ID] = append(problems[this.ID], d)
		if other != nil {
			problems[other.ID] = append(problems[other.ID], d)
		}
	}
	return problems
}

// claimedTwice describes a clash in which at least one name is a kept one.
func claimedTwice(t *tree.Tree, a, b *Component) diag.Problem {
	p := diag.Errorf(diag.NameClash, "%s and %s would both be built as %s", source.Name(t, a.Dir), source.Name(t, b.Dir), b.Output())
	if a.Name != b.Name {
		p = diag.Errorf(diag.CaseClash, "%s and %s would be built as %s and %s, which are one file on macOS and Windows", source.Name(t, a.Dir), source.Name(t, b.Dir), a.Output(), b.Output())
	}
	var files []string
	for _, c := range []*Component{a, b} {
		if c.Kept {
			files = append(files, source.Name(t, c.Files[KeptName]))
		}
	}
	return p.Fix("Change the name in %s, or delete that file.", strings.Join(files, " or "))
}

// IsKeepable reports whether a component can be built under a name.
func IsKeepable(name string) bool {
	return Quotable(name) && name != "" && name[0] != '.' && name != Shared && !strings.ContainsAny(name, "/:*?<>|") &&
		!strings.ContainsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) })
}

// keepName gives the component the name in its KeptName. A blank one, with which a layer
// takes an inherited name away, changes nothing.
func (f *Folder) keepName(t *tree.Tree) error {
	c := f.Component
	if c.Files[KeptName] == "" {
		return nil
	}
	file, err := source.Read(t, c.Files[KeptName])
	if err == nil {
		err = file.Conflicts()
	}
	mistakes, err := diag.Split(err)
	switch name := strings.TrimSuffix(strings.TrimSpace(file.Text), ".liquid"); {
	case len(mistakes) > 0 || err != nil || name == "":
		f.Problems = append(f.Problems, mistakes...)
	case !IsKeepable(name):
		f.Problems = append(f.Problems, file.At(0, diag.Errorf(diag.ComponentName, "%.80q cannot be the name of a file in %s/", name, c.Kind.Folder()).
			Fix("Write only the name, such as %s, with letters, digits, - and _.", path.Base(c.ID))))
	default:
		c.Name, c.Kept, c.output = name, true, c.Kind.Folder()+"/"+name+".liquid"
	}
	return err
}
