package component

import (
	"strings"
	"testing"
)

func TestHasKeptBanner(t *testing.T) {
	const name, banner = "snippets/a.liquid", bannerStart + "src/components/a/a.liquid as snippets/a.liquid" + bannerEnd + "-%}\n<p>"
	for content, want := range map[string]bool{
		banner: true, "\ufeff" + banner: true, "<<<<<<< HEAD\n" + banner: true, strings.ReplaceAll(banner, " ", "\r\n  "): true,
		"<p>" + banner: false, strings.ReplaceAll(banner, "snippets/a", "snippets/b"): false, banner[:60]: false, "": false,
	} {
		if got := HasKeptBanner(name, content); got != want {
			t.Errorf("%q: got %v", content, got)
		}
	}
}
