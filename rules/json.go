package rules

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"unicode/utf8"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/tree"
)

// ReadJSON decodes the file at name into a T, as [json.Unmarshal] does, but
// accepts comments, trailing commas and a byte order mark. Bad syntax fails
// with [fs.ErrInvalid], and the message gives the line and column.
func ReadJSON[T any](t *tree.Tree, name string) (T, error) {
	var result, none T
	text, err := t.ReadText(name)
	if err != nil {
		return none, err
	}
	value, err := jsonc.Parse(text)
	if syntax, ok := errors.AsType[*jsonc.SyntaxError](err); ok {
		before := text[:min(syntax.Offset, len(text))]
		line, column := strings.Count(before, "\n"), utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
		return none, fmt.Errorf("%s:%d:%d: %w: %w", name, line+1, column+1, fs.ErrInvalid, err)
	}
	if err == nil {
		err = json.Unmarshal([]byte(value.Compact()), &result)
	}
	if err != nil {
		return none, fmt.Errorf("%s: %w", name, err)
	}
	return result, nil
}
