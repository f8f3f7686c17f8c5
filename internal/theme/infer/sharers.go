package infer

import (
	"slices"

	"github.com/smelt/smelt/internal/theme/model"
)

// Sharers returns the other files that share variables with one through include tags: those
// that include it, at any depth, and all that it or they include. anyFile is set if one of
// those tags computes its name.
func Sharers(m *model.Theme, f *model.File) (files []*model.File, anyFile bool) {
	files, seen := []*model.File{f}, map[string]bool{f.Path: true}
	add := func(other *model.File) {
		if other != nil && !seen[other.Path] {
			seen[other.Path], files = true, append(files, other)
		}
	}
	for i := 0; i < len(files); i++ {
		if files[i].Kind != model.Snippet {
			continue
		}
		for _, r := range m.Naming(files[i].Is) {
			if r.Tag == "include" && r.File.IsLiquid() {
				add(r.File)
			}
		}
	}
	for i := 0; i < len(files); i++ {
		for _, tag := range files[i].Outline.References {
			if tag.Tag == "include" {
				anyFile = anyFile || tag.Dynamic
				add(m.Called(files[i], tag))
			}
		}
	}
	return files[1:], anyFile
}

// Readers returns the other files that may read a file's variables: its [Sharers], every
// snippet if an include computes its name, and the layouts if a template is among them.
func Readers(m *model.Theme, f *model.File) []*model.File {
	files, anyFile := Sharers(m, f)
	inTemplate := f.Kind == model.Template || slices.ContainsFunc(files, func(other *model.File) bool { return other.Kind == model.Template })
	if !anyFile && !inTemplate {
		return files
	}
	for _, other := range m.Files() {
		if other.Path != f.Path && (other.Kind == model.Snippet && anyFile || other.Kind == model.Layout && inTemplate) {
			files = append(files, other)
		}
	}
	return files
}
