package charset_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/syntax/charset"
)

func TestDecode(t *testing.T) {
	for _, raw := range []string{
		"é\n😀", "\uFEFFé\r\n😀", "\uFEFF\uFEFFé\r😀",
		"\xFF\xFE\xE9\x00\r\x00\n\x00\x3D\xD8\x00\xDE", "\xFE\xFF\x00\xE9\x00\n\xD8\x3D\xDE\x00",
	} {
		if got, err := charset.Decode(raw); err != nil || got != "é\n😀" {
			t.Errorf("%q: got %q, %v", raw, got, err)
		}
	}
}

func TestDecodeNamesTheCauseAndThePlace(t *testing.T) {
	for _, c := range []struct{ raw, before, cause string }{
		{"caf\xE9", "caf", "legacy code page"},
		{"a\x00b\x00", "a", "NUL"},
		{"\xFF\xFE\x00\x00a\x00\x00\x00", "", "UTF-32"},
		{"\xFF\xFEa\x00b", "a", "cut in half"},
		{"\xFF\xFEa\x00\x3D\xD8b\x00", "a", "cut in half"},
	} {
		_, err := charset.Decode(c.raw)
		if bad, ok := errors.AsType[*charset.Error](err); !ok || bad.Before != c.before || !strings.Contains(bad.Reason, c.cause) {
			t.Errorf("%q: got %#v", c.raw, err)
		}
	}
}
