package symbol

import (
	"slices"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/internal/theme/model"
)

// A Link is a name in a file, with the file that it leads to.
type Link struct {
	liquid.Span
	To Location
}

// Links returns the names of files and assets in a file.
func Links(m *model.Theme, f *model.File) (links []Link) {
	for _, r := range references(m, f) {
		if to := m.File(r.Target); to != nil && !slices.ContainsFunc(links, func(l Link) bool { return l.Span == r.Span }) {
			links = append(links, Link{r.Span, Location{File: to.File}})
		}
	}
	for span, name := range assetNames(m, f) {
		links = append(links, Link{span, whole(m, name)})
	}
	return links
}

// A Fold runs from an opening tag or bracket to the start of what ends its part.
type Fold struct {
	liquid.Span
	Comment bool
}

// Folds returns the parts of a file that an editor can fold.
func Folds(m *model.Theme, f *model.File) (folds []Fold) {
	add := func(start, end int, comment bool) {
		folds = append(folds, Fold{liquid.Span{Start: start, End: end}, comment})
	}
	for _, n := range f.Nodes() {
		tag, ok := n.(liquid.Tagged)
		if !ok {
			continue
		}
		_, isComment := n.(*liquid.Comment)
		_, isDoc := n.(*liquid.Doc)
		tags := TagsOf(tag)
		for i, next := range tags[1:] {
			add(tags[i].Start, next.Start, isComment || isDoc)
		}
		if _, isBranch := n.(*liquid.Branch); len(tags) == 1 && !isBranch {
			add(tags[0].Start, max(tags[0].Start, tags[0].End-1), isComment)
		}
	}
	markup := check.HTMLOf(m, f)
	for _, tag := range markup.Tags {
		if !tag.Closing && tag.Partner != nil {
			add(tag.Start, tag.Partner.Start, false)
		}
	}
	for _, comment := range markup.Comments {
		add(comment.Start, comment.End-1, true)
	}
	for v := range f.JSON.All() {
		if len(v.Items) > 0 {
			add(f.JSONStart+v.Start, f.JSONStart+v.End-1, false)
		}
	}
	slices.SortStableFunc(folds, func(a, b Fold) int { return a.Start - b.Start })
	return folds
}

// Highlights returns the names of the tags that belong with the one at an offset, or else
// the places in the file of the variable there.
func Highlights(m *model.Theme, f *model.File, offset int) (spans []liquid.Span) {
	if f.Liquid == nil {
		return nil
	}
	for _, n := range f.Liquid.At(offset) {
		if tag, ok := n.(liquid.Tagged); ok {
			if tags := TagsOf(tag); len(tags) > 1 && slices.ContainsFunc(tags, func(t *liquid.Tag) bool { return Touches(t.NameSpan, offset) }) {
				for _, t := range tags {
					spans = append(spans, t.NameSpan)
				}
				return spans
			}
		}
	}
	if s, _ := variableAt(m, f, offset); s != nil {
		for _, l := range sorted(s.(variable).within()) {
			if l.File.Path == f.Path {
				spans = append(spans, l.Span)
			}
		}
	}
	if len(spans) > 0 {
		return spans
	}
	for _, tag := range check.HTMLOf(m, f).Tags {
		if tag.Partner != nil && Touches(tag.NameSpan, offset) {
			return []liquid.Span{tag.NameSpan, tag.Partner.NameSpan}
		}
	}
	return nil
}
