package source

import (
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/tree"
)

const (
	markerSize   = 7 // git's default, which an attribute can raise
	maxConflicts = 20
)

// Conflicts fails with a diagnostic at each merge conflict that git left in the
// file, and at the first or last marker of one that was only partly removed.
func (f File) Conflicts() error {
	if !strings.Contains(f.Text, "<<<<<<<") && !strings.Contains(f.Text, ">>>>>>>") {
		return nil
	}
	var offsets []int
	start, size, divided, offset := -1, 0, false, 0
	for line := range strings.Lines(f.Text) {
		marker, label, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		// Alone, only git's usual spelling counts: people draw with these characters too.
		usual := len(marker) == markerSize && label != "" && !strings.ContainsAny(label, "<>")
		switch {
		case len(marker) < markerSize:
		case strings.Trim(marker, "<") == "":
			if start, size, divided = offset, len(marker), false; usual {
				offsets = append(offsets, offset)
			}
		case strings.Trim(marker, "=") == "":
			divided = divided || len(marker) == size
		case strings.Trim(marker, ">") == "":
			reported := len(offsets) > 0 && offsets[len(offsets)-1] == start
			if !reported && divided && len(marker) == size {
				offsets = append(offsets, start)
			} else if !reported && usual {
				offsets = append(offsets, offset)
			}
			start, size, divided = -1, 0, false
		}
		offset += len(line)
	}
	if len(offsets) == 0 {
		return nil
	}
	var found []tree.Diagnostic
	for _, at := range offsets[:min(len(offsets), maxConflicts)] {
		found = append(found, f.At(at, diag.Errorf(diag.MergeConflict, "this line marks a merge conflict").
			Fix("Keep the lines that you want, and delete git's markers. If the line is meant as text, indent it.")))
	}
	return diag.Fail(found...)
}
