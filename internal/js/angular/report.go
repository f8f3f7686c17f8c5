package angular

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/tree"
)

// Report takes a diagnostic, as JSON, about a file in folder. It is kept aside until the
// rule ends, since the rule may drop the branch that it is working on.
func (h *host) Report(folder, described string) error {
	var given struct {
		Severity                  tree.Severity
		Code, Message, File, Hint string
		Line, Column              uint32
	}
	decoder := json.NewDecoder(strings.NewReader(described))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&given)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		return fmt.Errorf("context.report: `%s` cannot be a JSON %s; line and column are whole numbers from 1, and the rest is text", strings.ToLower(wrong.Field), wrong.Value)
	} else if err != nil || given.Message == "" {
		return errors.New("context.report needs an object with a `message`; it may also have severity, code, file, line, column and hint")
	} else if given.Severity != "" && given.Severity != tree.Error && given.Severity != tree.Warning {
		return fmt.Errorf(`context.report: the severity must be "error" or "warning", not %q`, given.Severity)
	}
	d := tree.Diagnostic{
		Severity: cmp.Or(given.Severity, tree.Error), Code: cmp.Or(given.Code, string(diag.Rule)),
		Message: given.Message, Hint: given.Hint, File: h.program.entry,
	}
	if given.File != "" {
		name, err := tree.Clean(given.File)
		if err != nil {
			return fmt.Errorf("context.report: %w", err)
		}
		name = path.Join(strings.TrimPrefix(folder, "/"), name)
		d.File, d.Line = source.Name(h.root, name), int(given.Line)
		if d.Line > 0 {
			d.Column = max(int(given.Column), 1)
			file, _ := source.Read(h.root, name) // without its text, no line is shown
			if at := file.At(diag.Offset(file.Text, d.Line), diag.Problem{}); at.Line == d.Line {
				d.LineText = at.LineText
			}
		}
	}
	h.reported = append(h.reported, d)
	return nil
}
