package template_test

import (
	"encoding/json"
	"net/netip"
	"testing"
	"time"

	"github.com/smelt/smelt/rules/template"
)

type (
	meta  struct{ ID int }
	Owner struct{ Who string }
	Extra struct{ More bool }
	item  struct {
		meta
		Owner `json:"owner"`
		*Extra
		Title  string `json:"title"`
		Note   string `json:"note,omitempty"`
		Secret string `json:"-"`
		Next   *item  `json:"next,omitzero"`
		hidden int
	}
)

func TestValuesLookAsInJSON(t *testing.T) {
	for _, value := range []any{
		item{meta: meta{1}, Owner: Owner{"w"}, Title: "t", Secret: "s", hidden: 1},
		&item{Extra: &Extra{true}, Note: "n", Next: &item{}},
		map[string]any{"z": nil, "b": []any{1, "x"}, "a": [2]bool{}, "__proto__": 1, "m": float32(0.1)},
		map[netip.Addr]uint8{netip.IPv6Loopback(): 1},
		[]time.Time{time.Unix(0, 0).UTC()},
		[]any{json.RawMessage(`{"b":1,"a":2}`), json.Number("1.5"), (*item)(nil)},
	} {
		want, _ := json.Marshal(value)
		if got, err := render("<%= JSON.stringify(v) %>", template.Options{"v": value}); got != string(want) || err != nil {
			t.Errorf("got %s, %v; want %s", got, err, want)
		}
	}
}

func TestValuesBeyondJSON(t *testing.T) {
	ring := &item{}
	ring.Next = ring
	o := template.Options{
		"ring": ring, "none": []int(nil), "bytes": []byte("é"), "id": uint64(1<<63 + 1),
		"title": func(i item) string { return i.Title },
		"pair":  func(n uint64, on bool) (uint64, bool, error) { return n + 1, on, nil },
		"count": func(_ string, rest ...float64) int { return len(rest) },
	}
	for expression, want := range map[string]string{
		"ring.next.next === ring":            "true",
		"[none.length, bytes, id]":           "0,é,9223372036854775809",
		"title({title: 't'})":                "t",
		"pair(id)":                           "9223372036854775810,false",
		"count('a') + '' + count('a', 1, 2)": "02",
	} {
		if got, err := render("<%= "+expression+" %>", o); got != want || err != nil {
			t.Errorf("%s: got %q, %v", expression, got, err)
		}
	}
	for _, expression := range []string{"pair(1.5)", "pair()", "title(ring)", "title(title)", "count({})"} {
		if got, err := render("<%= "+expression+" %>", o); err == nil {
			t.Errorf("%s: got %q", expression, got)
		}
	}
}
