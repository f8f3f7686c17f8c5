package proxy

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestBaseURLsAreFoundWhereverAReadEnds(t *testing.T) {
	local := strings.NewReplacer("http://cli", "http://it's/").Replace
	start := `<img src="` + strings.Repeat("x", 3*longestPart) + `"><a href="http://cli" `
	page := start + `data-base-url='http://cli'>end`
	want := start + `data-base-url='http://it&#39;s'>end`
	for cut := len(start); cut < len(page); cut++ {
		got, err := io.ReadAll(rebased(io.MultiReader(strings.NewReader(page[:cut]), strings.NewReader(page[cut:])), local))
		if err != nil || string(got) != want {
			t.Fatalf("cut before %q: got %q, %v", page[cut:], strings.TrimPrefix(string(got), start), err)
		}
	}
}

func TestAPageThatBreaksOffIsAnError(t *testing.T) {
	page := io.MultiReader(strings.NewReader("<p>a"), iotest.ErrReader(io.ErrUnexpectedEOF))
	if got, err := io.ReadAll(rebased(page, nil)); string(got) != "<p>a" || !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %q, %v", got, err)
	}
}
