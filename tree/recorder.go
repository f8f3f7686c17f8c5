package tree

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tidwall/btree"

	"github.com/smelt/smelt/internal/syntax/charset"
)

// A Recorder collects insertions and removals for one text file. Every offset
// counts bytes of the file as it was when recording began, byte order mark
// included, so edits may come in any order. A byte order mark stays first.
//
// A bad offset is reported by Commit. A Recorder is not safe for concurrent use.
type Recorder struct {
	tree     *Tree
	path     string
	original string
	gaps     btree.Map[int, *gap]
	removals [][2]int
	err      error
	// lineEnd, if set, replaces those of inserted text.
	lineEnd string
}

// A gap holds the text inserted at one offset.
type gap struct{ left, right strings.Builder }

// Record starts recording edits to the file at name, which must be UTF-8.
func (t *Tree) Record(name string) (*Recorder, error) {
	entry, err := t.Get(name)
	if err != nil {
		return nil, err
	}
	if !utf8.ValidString(entry.Content) {
		return nil, fail("record", entry.Path, ErrNotText)
	}
	return &Recorder{tree: t, path: entry.Path, original: entry.Content}, nil
}

// Original returns the text that offsets refer to.
func (r *Recorder) Original() string { return r.original }

// FollowLineEnds has later insertions written with CRLF if the file has any, and else with LF.
// It returns r.
func (r *Recorder) FollowLineEnds() *Recorder {
	r.lineEnd = charset.LineEnd(r.original)
	return r
}

func (r *Recorder) withLineEnds(text string) string {
	if r.lineEnd == "" {
		return text
	}
	return strings.NewReplacer("\r\n", r.lineEnd, "\n", r.lineEnd).Replace(text)
}

// InsertLeft inserts text at offset, attached to the byte before it. At one
// offset, left insertions precede right ones, each in the order of the calls.
func (r *Recorder) InsertLeft(offset int, text string) {
	r.gap(offset).left.WriteString(r.withLineEnds(text))
}

// InsertRight inserts text at offset, attached to the byte after it.
func (r *Recorder) InsertRight(offset int, text string) {
	r.gap(offset).right.WriteString(r.withLineEnds(text))
}

// Remove removes length bytes from offset on, with the earlier insertions that
// are attached to them. Removals may overlap.
func (r *Recorder) Remove(offset, length int) {
	if length < 0 {
		r.refuse("length %d is negative", length)
	}
	start, end := r.check(offset), r.check(offset+length)
	if start >= end {
		return
	}
	r.removals = append(r.removals, [2]int{start, end})
	r.gaps.Ascend(start, func(at int, g *gap) bool {
		if at > start && at <= end {
			g.left.Reset()
		}
		if at < end {
			g.right.Reset()
		}
		return at < end
	})
}

// Commit stages the edited text. It fails with [ErrChanged] if the file is no
// longer the original, and with [fs.ErrInvalid] if an offset lay outside the
// file or inside a character.
func (r *Recorder) Commit() error {
	return r.tree.editing("record", r.path, func(v view, name string) error {
		if r.err != nil {
			return r.err
		}
		f, _, err := v.open(name)
		switch edited := r.edited(); {
		case err != nil:
			return err
		case f.content != r.original:
			return ErrChanged
		case edited == r.original:
			return nil
		default:
			return v.write(name, edited, 0)
		}
	})
}

func (r *Recorder) edited() string {
	slices.SortFunc(r.removals, func(a, b [2]int) int { return cmp.Compare(a[0], b[0]) })
	var out strings.Builder
	done, removals := 0, r.removals
	copyTo := func(end int) {
		for ; len(removals) > 0 && removals[0][0] < end; removals = removals[1:] {
			out.WriteString(r.original[done:max(done, removals[0][0])])
			done = max(done, removals[0][1])
		}
		out.WriteString(r.original[done:max(done, end)])
		done = max(done, end)
	}
	r.gaps.Scan(func(at int, g *gap) bool {
		copyTo(at)
		out.WriteString(g.left.String())
		out.WriteString(g.right.String())
		return true
	})
	copyTo(len(r.original))
	return out.String()
}

func (r *Recorder) gap(offset int) *gap {
	offset = r.check(offset)
	g, ok := r.gaps.Get(offset)
	if !ok {
		g = new(gap)
		r.gaps.Set(offset, g)
	}
	return g
}

// check returns the offset at which an edit asked for at offset takes place.
func (r *Recorder) check(offset int) int {
	switch {
	case offset < 0 || offset > len(r.original):
		r.refuse("offset %d is outside the file's %d bytes", offset, len(r.original))
		return 0
	case offset < len(r.original) && !utf8.RuneStart(r.original[offset]):
		r.refuse("offset %d is inside a character", offset)
	case offset == 0 && strings.HasPrefix(r.original, bom):
		return len(bom)
	}
	return offset
}

func (r *Recorder) refuse(format string, numbers ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%w: %s", fs.ErrInvalid, fmt.Sprintf(format, numbers...))
	}
}
