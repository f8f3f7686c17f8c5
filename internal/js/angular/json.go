package angular

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/jsonc"
)

func (*host) StrictJSON(name, text string) (string, error) {
	root, err := source.File{Name: strings.TrimPrefix(name, "/"), Text: text}.JSON(diag.Exception)
	return root.Compact(), err
}

func (*host) UpdateJSON(text, wanted string) (string, error) {
	have, err := jsonc.Parse(text)
	want, wantErr := jsonc.Parse(wanted)
	if err = cmp.Or(err, wantErr); err != nil {
		return text, err
	}
	return update(text, nil, have, want)
}

// update makes the value at a path of text, which is have or nil, equal to want.
func update(text string, path []string, have, want *jsonc.Value) (_ string, err error) {
	switch {
	case !have.Is(want.Kind), want.Kind == jsonc.Array && len(have.Items) != len(want.Items), want.Kind < jsonc.Array && !sameScalar(have, want):
		return jsonc.SetAt(text, path, want)
	case want.Kind == jsonc.Array:
		for i := 0; i < len(want.Items) && err == nil; i++ {
			text, err = update(text, append(path, strconv.Itoa(i)), have.Items[i], want.Items[i])
		}
		return text, err
	}
	for _, member := range want.Items {
		if err == nil {
			text, err = update(text, append(path, member.Key), have.Get(member.Key), member)
		}
	}
	for _, member := range have.Items {
		if err == nil && want.Get(member.Key) == nil {
			text, err = jsonc.RemoveAt(text, append(path, member.Key))
		}
	}
	return text, err
}

func sameScalar(a, b *jsonc.Value) bool {
	x, isNumber := a.Float()
	y, _ := b.Float()
	return a.Text == b.Text || isNumber && x == y
}
