package check

import (
	"cmp"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/tree"
)

// The comments that switch checks off and on.
const (
	disableComment  = "theme-check-disable"
	nextLineComment = "theme-check-disable-next-line"
	enableComment   = "theme-check-enable"
)

// A checkSwitch is one name in such a comment. The name "" stands for all checks.
type checkSwitch struct {
	command, name string
	// Span is what a next-line comment covers. Any other holds from its Start.
	liquid.Span
}

// liquidOf returns the file of a diagnostic, if it is a template.
func liquidOf(m *model.Theme, d tree.Diagnostic) *model.File {
	if name, _ := PathOf(m, d); path.Ext(name) == ".liquid" {
		return m.Read(name)
	}
	return nil
}

// isDisabled reports whether a comment in its file switches a diagnostic off.
func isDisabled(m *model.Theme, d tree.Diagnostic) (disabled bool) {
	f := liquidOf(m, d)
	if f == nil {
		return false
	}
	switches := model.Derive(m, f.Path, func(m *model.Theme) []checkSwitch { return readSwitches(m.Read(f.Path)) })
	if len(switches) == 0 {
		return false
	}
	offset := diag.OffsetAt(f.Text, d.Line, d.Column)
	if d.Line == 0 {
		offset = len(f.Text) // a finding about the whole file is off if the check stays off
	}
	for _, s := range switches {
		switch {
		case s.Start > offset || s.name != "" && s.name != d.Code && s.name != d.ThemeCheck:
		case s.command != nextLineComment:
			disabled = s.command == disableComment
		case offset < s.End:
			return true
		}
	}
	return disabled
}

func readSwitches(f *model.File) (switches []checkSwitch) {
	if f == nil || !strings.Contains(f.Text, "theme-check-") {
		return nil
	}
	var tags []liquid.Tagged
	for tag := range f.Liquid.Tags() {
		tags = append(tags, tag)
	}
	for i, tag := range tags {
		comment, ok := tag.(*liquid.Comment)
		if !ok {
			continue
		}
		line, _, _ := strings.Cut(strings.TrimLeft(comment.Content.Of(f.Text), "# \t\n"), "\n")
		words := strings.FieldsFunc(line, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
		if len(words) == 0 || !slices.Contains([]string{disableComment, nextLineComment, enableComment}, words[0]) {
			continue
		}
		s := checkSwitch{command: words[0], Span: liquid.Span{Start: comment.End}}
		if s.command == nextLineComment {
			s.End = endOfNextLine(f.Text, comment.End, tags[i+1:])
		} else if s.command == disableComment && strings.TrimSpace(f.Text[:comment.Start]) == "" {
			s.Start = 0
		}
		if len(words) == 1 {
			words = append(words, "")
		}
		for _, name := range words[1:] {
			s.name = cmp.Or(formerNames[name], name)
			switches = append(switches, s)
		}
	}
	return switches
}

// endOfNextLine returns the end of the first line from offset on that holds more than
// comments. A Liquid or HTML tag that starts there counts whole. tags follow offset.
func endOfNextLine(text string, offset int, tags []liquid.Tagged) int {
	started, inElement, quote := false, false, byte(0)
	for ; offset < len(text); offset++ {
		for len(tags) > 0 && tags[0].Head().Start < offset {
			tags = tags[1:]
		}
		if len(tags) > 0 && tags[0].Head().Start == offset {
			end := tags[0].Head().End
			switch tag := tags[0].(type) {
			case *liquid.Comment:
				offset = max(offset, tag.End-1)
				continue
			case *liquid.Doc:
				end = tag.End
			}
			if tags[0].Head().Line {
				return end
			}
			started, offset = true, max(offset, end-1)
			continue
		}
		switch c := text[offset]; {
		case c == '\n' && started && !inElement:
			return offset
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case inElement && (c == '"' || c == '\''):
			quote = c
		case c == '>':
			inElement = false
		case c == '<' && offset+1 < len(text) && unicode.IsLetter(rune(text[offset+1])):
			if inElement { // the one before was no tag
				return offset
			}
			started, inElement = true, true
		case !strings.ContainsRune(" \t\n-%}", rune(c)): // those may end the liquid tag that holds the comment
			started = true
		}
	}
	return len(text)
}
