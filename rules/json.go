package rules

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/smelt/smelt/internal/jsonc"
	"github.com/smelt/smelt/tree"
)

// ReadJSON decodes a file of t as [json.Unmarshal] does, and also accepts a byte
// order mark, comments and trailing commas.
func ReadJSON[T any](t *tree.Tree, name string) (result T, err error) {
	text, err := t.ReadText(name)
	if err != nil {
		return result, err
	}
	value, err := jsonc.Parse(text)
	if bad, ok := errors.AsType[*jsonc.SyntaxError](err); ok {
		return result, fmt.Errorf("%s:%d: %w", name, 1+strings.Count(text[:bad.Offset], "\n"), err)
	}
	if err := json.Unmarshal([]byte(value.Compact()), &result); err != nil {
		return result, fmt.Errorf("%s: %w", name, err)
	}
	return result, nil
}
