package tree

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/smelt/smelt/internal/syntax/linemerge"
)

// A Strategy lets one kind of incoming action win a conflict in [Tree.Merge].
type Strategy string

// The strategies. None lets a rename win over a file that is gone.
const (
	// AllowCreateConflict lets a created file replace a different one.
	AllowCreateConflict Strategy = "allow-create-conflict"
	// AllowOverwriteConflict lets an overwrite replace a different edit, or
	// bring back a deleted file.
	AllowOverwriteConflict Strategy = "allow-overwrite-conflict"
	// AllowDeleteConflict lets a delete remove a file that was edited or
	// renamed, and skip one that was never there.
	AllowDeleteConflict Strategy = "allow-delete-conflict"
	// AllowAllConflicts is the three above together.
	AllowAllConflicts Strategy = "allow-all-conflicts"
	// MergeLines keeps two edits to different lines of one text file. Edits that clash
	// are still a conflict, which another strategy may then decide.
	MergeLines Strategy = "merge-lines"
)

// A ConflictError reports two changes to one file that cannot both be kept.
type ConflictError struct {
	Path string
	// Incoming is the other Tree's action.
	Incoming Action
	// Existing says what stands against it in the receiving Tree, as in
	// "deleted it" or "renamed it to b.txt".
	Existing string
}

func (e *ConflictError) Error() string {
	action := string(e.Incoming.Kind) + "s it"
	if e.Incoming.Kind == Rename {
		action += " to " + e.Incoming.Path
	}
	return fmt.Sprintf("merge conflict at %s: the incoming tree %s, but the receiving tree %s", e.Path, action, e.Existing)
}

// Is makes a conflict over a created file match [fs.ErrExist].
func (e *ConflictError) Is(target error) bool {
	return target == fs.ErrExist && e.Incoming.Kind == Create
}

// Merge applies to t the changes of other: those since the two were branched,
// or else all its actions. Diagnostics, inputs and notes come along.
//
// Equal changes merge silently, and an edit follows a file that the other side
// renamed. Anything else that both did to one file fails with a
// [*ConflictError], unless a strategy lets the incoming action win. A rename to a
// path that is taken, or a file that meets a folder, fails with an [*fs.PathError].
func (t *Tree) Merge(other *Tree, strategies ...Strategy) error {
	other.mu.Lock()
	theirs, theirHistory := other.view.clone(), other.history
	diagnostics, records := slices.Clone(other.diagnostics), other.records.clone()
	other.mu.Unlock()

	t.mu.Lock()
	defer t.mu.Unlock()
	m := merger{strategies: strategies, start: bare(t.view.base)}
	theirStart := bare(theirs.base)
	if t.view.base == theirs.base {
		if shared := lastShared(t.history, theirHistory); shared != nil {
			m.start, theirStart = shared.view, shared.view
		}
	}
	actions := diff(theirStart, theirs)
	before := t.view.staged.log
	err := t.view.atomically(func(v view) error {
		m.view = v
		return m.apply(actions)
	})
	if err != nil {
		return err
	}
	t.derived.staged(t.view.staged.log, before)
	t.diagnostics = slices.Concat(t.diagnostics, diagnostics)
	slices.SortFunc(t.diagnostics, compareReported)
	t.diagnostics = slices.CompactFunc(t.diagnostics, func(a, b reported) bool { return compareReported(a, b) == 0 })
	changed := map[string]bool{}
	for _, a := range actions {
		changed[a.Path] = true
	}
	t.records.merge(records, changed)
	return nil
}

// A merger applies incoming actions to the receiving view.
type merger struct {
	view       view
	start      view // where the receiver's own changes begin
	strategies []Strategy
	// ours holds the receiver's changes, by the path that each file had at the
	// start. It is nil when the incoming actions only create.
	ours map[string]Action
}

func (m *merger) apply(actions []Action) error {
	if slices.ContainsFunc(actions, func(a Action) bool { return a.Kind != Create }) {
		m.ours = map[string]Action{}
		for _, a := range diff(m.start, m.view) {
			if a.Kind == Rename {
				m.ours[a.From] = a
			} else if _, renamed := m.ours[a.Path]; !renamed && (a.Kind != Delete || !a.Before.Mode.IsDir()) {
				m.ours[a.Path] = a
			}
		}
	}
	// Renamed files all leave before any lands, since one may land where a
	// folder or a file has to go first.
	var landings []change
	for _, a := range actions {
		if a.Kind == Create || a.Kind == Overwrite {
			break
		}
		var err error
		if a.Kind == Delete {
			err = m.delete(a)
		} else {
			var f *file
			if f, err = m.lift(a); f != nil {
				landings = append(landings, change{path: a.Path, after: f})
			}
		}
		if err != nil {
			return m.fail(a, err)
		}
	}
	for _, l := range landings {
		if err := m.view.create(l.path, l.after); err != nil {
			return fail("merge", l.path, err)
		}
	}
	for _, a := range actions {
		var err error
		switch a.Kind {
		case Create:
			err = m.create(a)
		case Overwrite:
			err = m.overwrite(a)
		}
		if err != nil {
			return m.fail(a, err)
		}
	}
	return nil
}

func (m *merger) fail(a Action, err error) error {
	if _, conflict := err.(*ConflictError); conflict { //nolint:errorlint // never wrapped here
		return err
	}
	return fail("merge", a.Path, err)
}

func (m *merger) allows(s Strategy) bool {
	return slices.Contains(m.strategies, s) || slices.Contains(m.strategies, AllowAllConflicts)
}

// conflict returns nil if a strategy lets the action win.
func (m *merger) conflict(a Action, allow Strategy, existing string) error {
	if m.allows(allow) {
		return nil
	}
	return &ConflictError{Path: a.Path, Incoming: a, Existing: existing}
}

func (m *merger) delete(a Action) error {
	ours, name := m.ours[a.Path], a.Path
	if a.Before.Mode.IsDir() {
		return m.view.dropEmpty(name)
	}
	s, err := m.view.slot(name)
	switch {
	case err != nil || ours.Kind == Delete:
		return err
	case ours.Kind == Rename:
		name, err = ours.Path, m.conflict(a, AllowDeleteConflict, "renamed it to "+ours.Path)
	case s.file == nil:
		return m.conflict(a, AllowDeleteConflict, "never had it")
	case ours.Kind != "" && !s.file.is(a.Before):
		err = m.conflict(a, AllowDeleteConflict, "changed it")
	}
	if err == nil {
		_, err = m.view.take(name)
	}
	return err
}

// lift takes the file that a renames, or nil if it is renamed already.
func (m *merger) lift(a Action) (*file, error) {
	s, err := m.view.slot(a.From)
	existing := "never had it"
	switch ours := m.ours[a.From]; {
	case err != nil:
		return nil, err
	case ours.Kind == Rename && ours.Path == a.Path:
		delete(m.ours, a.From)
		return nil, nil
	case ours.Kind == Rename:
		existing = "renamed it to " + ours.Path
	case ours.Kind == Delete:
		existing = "deleted it"
	case s.file != nil:
		if ours.Kind != "" {
			m.ours[a.Path] = ours
			delete(m.ours, a.From)
		}
		return m.view.take(a.From)
	}
	return nil, &ConflictError{Path: a.From, Incoming: a, Existing: existing}
}

// present returns the slot that an incoming file is compared with. Unless the action
// is about a link itself, that is the file to which a link at name leads.
func (m *merger) present(a Action, name string) (slot, error) {
	s, err := m.view.slot(name)
	if err == nil && !a.concernsLink() {
		if f, layer, _ := m.view.open(name); f != nil && layer == 0 {
			s.file = f
		}
	}
	return s, err
}

func (a Action) concernsLink() bool {
	return a.After.Mode&fs.ModeSymlink != 0 || a.Before != nil && a.Before.Mode&fs.ModeSymlink != 0
}

func (m *merger) create(a Action) error {
	s, err := m.present(a, a.Path)
	switch {
	case err != nil:
		return err
	case s.file != nil && s.file.content == a.After.Content && !m.allows(AllowCreateConflict):
		return nil
	case s.file != nil:
		if err := m.conflict(a, AllowCreateConflict, "has a different file there"); err != nil {
			return err
		}
	}
	return m.view.write(a.Path, a.After.Content, a.After.Mode)
}

func (m *merger) overwrite(a Action) error {
	ours, name := m.ours[a.Path], a.Path
	if ours.Kind == Rename {
		name = ours.Path
		ours = m.ours[name]
	}
	s, err := m.present(a, name)
	if err != nil {
		return err
	}
	// Each side keeps what the other did not touch: the content, or the mode.
	content, mode := a.After.Content, a.After.Mode
	if s.file != nil && mode == a.Before.Mode {
		mode = s.file.mode
	}
	switch {
	case s.file == nil && ours.Kind == Delete:
		err = m.conflict(a, AllowOverwriteConflict, "deleted it")
	case s.file == nil:
	case content == a.Before.Content:
		content = s.file.content
	case ours.Kind == Overwrite && s.file.content != content && s.file.content != ours.Before.Content:
		if merged, ok := m.byLines(a.Before.Content, s.file.content, content); ok {
			content = merged
		} else {
			err = m.conflict(a, AllowOverwriteConflict, "overwrote it differently")
		}
	}
	if err != nil {
		return err
	}
	if a.concernsLink() {
		return m.view.replace(name, content, mode)
	}
	return m.view.write(name, content, mode)
}

func (m *merger) byLines(base, ours, theirs string) (merged string, ok bool) {
	isBinary := func(s string) bool { return !utf8.ValidString(s) || strings.Contains(s, "\x00") }
	if !slices.Contains(m.strategies, MergeLines) || slices.ContainsFunc([]string{base, ours, theirs}, isBinary) {
		return "", false
	}
	return linemerge.Merge(base, ours, theirs)
}

func (f *file) is(e *Entry) bool { return f.mode == e.Mode && f.content == e.Content }
