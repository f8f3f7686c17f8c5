package tree

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Severity says whether a [Diagnostic] stops a run.
type Severity string

// The severities. [Run] commits nothing if there is an error.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	// Info is a remark, which does not count as a warning.
	Info Severity = "info"
)

// A Diagnostic reports an author's mistake. Rules record one and go on, so
// that a single run finds them all.
type Diagnostic struct {
	Severity Severity `json:"severity"`
	// Code names the kind of mistake, and does not change between releases.
	Code string `json:"code"`
	// ThemeCheck is the name that Shopify's Theme Check has for it, if any.
	ThemeCheck string `json:"themeCheck,omitempty"`
	Message    string `json:"message"`
	// File is the author's file, relative to the root of the Tree.
	File string `json:"file"`
	// Line and Column count from 1, the column in characters. Zero is unknown.
	Line   int `json:"line"`
	Column int `json:"column"`
	// EndLine and EndColumn are just past the mistake, or zero if that is unknown.
	EndLine   int `json:"endLine,omitempty"`
	EndColumn int `json:"endColumn,omitempty"`
	// Hint says what to do about it.
	Hint string `json:"hint"`
	// LineText is the line itself, for showing with a caret.
	LineText string `json:"lineText,omitempty"`
	// Fix, if set, corrects the mistake without changing what the file means.
	Fix *Fix `json:"fix,omitempty"`
}

// A Fix is a set of edits to a Diagnostic's file, which do not overlap.
type Fix struct {
	Edits []TextEdit `json:"edits"`
}

// A TextEdit replaces a range of a file, counted as in a [Diagnostic], with Text.
type TextEdit struct {
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"endLine"`
	EndColumn int    `json:"endColumn"`
	Text      string `json:"text"`
}

// String returns the diagnostic in the form "file:line:column: error: message".
func (d Diagnostic) String() string {
	switch {
	case d.File == "":
		return fmt.Sprintf("%s: %s", d.Severity, d.Message)
	case d.Line == 0:
		return fmt.Sprintf("%s: %s: %s", d.File, d.Severity, d.Message)
	}
	return fmt.Sprintf("%s:%d:%d: %s: %s", d.File, d.Line, max(d.Column, 1), d.Severity, d.Message)
}

// A DiagnosticError carries an author's mistakes where there is no Tree to
// record them on, as when a config file cannot be read. It matches [ErrFailed].
type DiagnosticError struct {
	Diagnostics []Diagnostic
}

func (e *DiagnosticError) Error() string {
	lines := make([]string, len(e.Diagnostics))
	for i, d := range e.Diagnostics {
		lines[i] = d.String()
	}
	return strings.Join(lines, "\n")
}

// Is reports whether target is [ErrFailed].
func (*DiagnosticError) Is(target error) bool { return target == ErrFailed }

// Report records diagnostics on the Tree. An empty severity means [Error].
func (t *Tree) Report(diagnostics ...Diagnostic) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, d := range diagnostics {
		d.Severity = cmp.Or(d.Severity, Error)
		t.diagnostics = append(t.diagnostics, reported{d, t.owner})
	}
}

// Diagnostics returns what was reported, by file and position, each once.
func (t *Tree) Diagnostics() []Diagnostic {
	t.mu.RLock()
	defer t.mu.RUnlock()
	var all []Diagnostic
	for _, d := range t.diagnostics {
		all = append(all, d.Diagnostic)
	}
	slices.SortStableFunc(all, compareDiagnostics)
	return slices.CompactFunc(all, func(a, b Diagnostic) bool { return compareDiagnostics(a, b) == 0 })
}

func compareDiagnostics(a, b Diagnostic) int {
	return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Column-b.Column, cmp.Compare(a.Severity, b.Severity),
		cmp.Compare(a.Code, b.Code), cmp.Compare(a.Message, b.Message), cmp.Compare(a.Hint, b.Hint))
}

// Reporting withdraws the diagnostics that were reported under owner, and returns a
// handle on t that reports under it. A rule that reports so can run again on a Tree
// that it has seen, and a mistake that has been corrected meanwhile is gone.
func (t *Tree) Reporting(owner string) *Tree {
	t.mu.Lock()
	defer t.mu.Unlock()
	if earlier := func(d reported) bool { return owner != "" && d.owner == owner }; slices.ContainsFunc(t.diagnostics, earlier) {
		t.diagnostics = slices.DeleteFunc(slices.Clone(t.diagnostics), earlier) // branches share the slice
	}
	return &Tree{state: t.state, reader: t.reader, owner: owner}
}

type reported struct {
	Diagnostic
	owner string
}

func compareReported(a, b reported) int {
	return cmp.Or(compareDiagnostics(a.Diagnostic, b.Diagnostic), cmp.Compare(a.owner, b.owner))
}
