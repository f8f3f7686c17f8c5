package sinks

import (
	"bufio"
	"cmp"
	"crypto/sha1"
	"fmt"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/smelt/smelt/internal/sys/terminal"
	"github.com/smelt/smelt/tree"
)

// A patch is one file's part of a git diff. Either side may be nil.
type patch struct{ before, after *tree.Entry }

// patches joins each rename with the overwrite that follows it.
func patches(actions []tree.Action) []*patch {
	var all []*patch
	renamed := map[string]*patch{}
	for _, a := range actions {
		if p := renamed[a.Path]; p != nil {
			p.after = a.After
		} else if a.Kind == tree.Overwrite && isLinkEntry(a.Before) != isLinkEntry(a.After) {
			all = append(all, &patch{a.Before, nil}, &patch{nil, a.After}) // as git shows a change of type
		} else if a.Before == nil || !a.Before.Mode.IsDir() {
			all = append(all, &patch{a.Before, a.After})
			if a.Kind == tree.Rename {
				renamed[a.Path] = all[len(all)-1]
			}
		}
	}
	// By the old path, so that a file leaves before another takes its name.
	slices.SortStableFunc(all, func(a, b *patch) int {
		return cmp.Compare(cmp.Or(a.before, a.after).Path, cmp.Or(b.before, b.after).Path)
	})
	return all
}

type printer struct {
	out   *bufio.Writer // keeps its first error for Flush
	paint terminal.Painter
}

func (p printer) line(style terminal.Style, parts ...string) {
	fmt.Fprintln(p.out, p.paint.Paint(style, strings.Join(parts, "")))
}

func (p patch) print(out printer) error {
	from, to := cmp.Or(p.before, p.after), cmp.Or(p.after, p.before)
	old, now := content(p.before), content(p.after)
	edited := p.before == nil || p.after == nil || old != now
	if !edited && from.Path == to.Path && gitMode(from) == gitMode(to) {
		return nil
	}
	binary := isBinary(old) || isBinary(now)
	var edits []udiff.Edit
	if !binary {
		edits = udiff.Lines(old, now)
	}

	header := func(parts ...string) { out.line(terminal.Bold, parts...) }
	header("diff --git ", quote("a/"+from.Path), " ", quote("b/"+to.Path))
	indexMode := ""
	switch {
	case p.before == nil:
		header("new file mode ", gitMode(to))
	case p.after == nil:
		header("deleted file mode ", gitMode(from))
	case gitMode(from) != gitMode(to):
		header("old mode ", gitMode(from))
		header("new mode ", gitMode(to))
	default:
		indexMode = " " + gitMode(to)
	}
	if from.Path != to.Path {
		header(fmt.Sprintf("similarity index %d%%", similarity(old, now, edits)))
		header("rename from ", quote(from.Path))
		header("rename to ", quote(to.Path))
	}
	if !edited {
		return nil
	}

	encode, idLength := binary && !bool(out.paint), 7
	if encode {
		idLength = 2 * sha1.Size
	}
	header("index ", blobID(p.before)[:idLength], "..", blobID(p.after)[:idLength], indexMode)
	switch {
	case encode:
		out.line(terminal.Plain, "GIT binary patch\n", binaryLiteral(now), "\n", binaryLiteral(old))
	case binary:
		out.line(terminal.Plain, "Binary files ", label("a/", p.before), " and ", label("b/", p.after), " differ")
	case len(edits) > 0:
		header("--- ", tabbed(label("a/", p.before)))
		header("+++ ", tabbed(label("b/", p.after)))
		return printHunks(out, old, edits)
	}
	return nil
}

func printHunks(out printer, old string, edits []udiff.Edit) error {
	diff, err := udiff.ToUnified("", "", old, edits, udiff.DefaultContextLines)
	styles := map[byte]terminal.Style{'@': terminal.Cyan, '+': terminal.Green, '-': terminal.Red}
	for line := range strings.Lines(strings.TrimPrefix(diff, "--- \n+++ \n")) {
		out.line(styles[line[0]], strings.TrimSuffix(line, "\n"))
	}
	return err
}

// similarity is the share of the larger side that the edits leave alone.
func similarity(old, now string, edits []udiff.Edit) int {
	if old == now {
		return 100
	}
	if len(edits) == 0 {
		return 0
	}
	kept := len(old)
	for _, e := range edits {
		kept -= e.End - e.Start
	}
	return 100 * kept / max(len(old), len(now))
}

func content(e *tree.Entry) string {
	if e == nil {
		return ""
	}
	return e.Content
}

func label(side string, e *tree.Entry) string {
	if e == nil {
		return "/dev/null"
	}
	return quote(side + e.Path)
}

// tabbed marks the end of a name with a space in it, as patch tools expect.
func tabbed(label string) string {
	if strings.Contains(label, " ") {
		return label + "\t"
	}
	return label
}
