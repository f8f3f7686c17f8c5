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
	if err == nil {
		err = json.Unmarshal([]byte(value.Compact()), &result)
	}
	if err != nil {
		return none, inJSON(name, text, err)
	}
	return result, nil
}

// inJSON names the file of an error, and for bad syntax the place.
func inJSON(name, text string, err error) error {
	syntax, ok := errors.AsType[*jsonc.SyntaxError](err)
	if !ok {
		return fmt.Errorf("%s: %w", name, err)
	}
	before := text[:min(syntax.Offset, len(text))]
	line, column := strings.Count(before, "\n"), utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
	return fmt.Errorf("%s:%d:%d: %w: %w", name, line+1, column+1, fs.ErrInvalid, err)
}

// SetJSON sets the value at a path in a JSON file, and makes the objects that lead there.
// Each step of the path is a key, or the index of an item. The value is encoded as by
// [json.Marshal]. Comments, the order of keys, the indentation and the line ends stay as they
// are outside the value. An equal value, with its keys in the same order, changes nothing. It
// fails as [ReadJSON] does.
func SetJSON[T any](t *tree.Tree, name string, path []string, value T) error {
	return editJSON(t, name, value, func(text string, v *jsonc.Value) (string, error) { return jsonc.SetAt(text, path, v) })
}

// AppendJSON is like [SetJSON], and adds an item to the array at the path, which it makes if need be.
func AppendJSON[T any](t *tree.Tree, name string, path []string, item T) error {
	return editJSON(t, name, item, func(text string, v *jsonc.Value) (string, error) { return jsonc.AppendAt(text, path, v) })
}

// RemoveJSON is like [SetJSON], and removes what is at the path, if anything is.
func RemoveJSON(t *tree.Tree, name string, path []string) error {
	return editJSON(t, name, 0, func(text string, _ *jsonc.Value) (string, error) { return jsonc.RemoveAt(text, path) })
}

func editJSON[T any](t *tree.Tree, name string, value T, edit func(string, *jsonc.Value) (string, error)) error {
	file, err := t.Record(name)
	if err != nil {
		return err
	}
	text, edited := strings.TrimPrefix(file.Original(), "\ufeff"), ""
	var parsed *jsonc.Value
	encoded, err := json.Marshal(value)
	if err == nil {
		parsed, err = jsonc.Parse(string(encoded))
	}
	if err == nil {
		edited, err = edit(text, parsed)
	}
	if err != nil {
		return inJSON(name, text, err)
	}
	file.Remove(0, len(file.Original()))
	file.InsertLeft(0, edited)
	return file.Commit()
}
