package component

import (
	"crypto/sha256"
	"fmt"
	"path"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Shared is the snippet that loads shared scripts, and with ".js" their loader.
const Shared = "built--shared"

// AssetName returns the name, without extension, that an entry such as "@/theme.ts" has in assets/.
func AssetName(entry string) string {
	id := strings.TrimPrefix(entry, "@/")
	return "built--" + strings.ReplaceAll(strings.TrimSuffix(id, path.Ext(id)), "/", "--")
}

// GeneratedBanner returns the first line of a file that is built from no one component. It
// names that very file, which is how Smelt knows it again.
func GeneratedBanner(name string) string {
	text := "Built by Smelt as " + path.Base(name) + ". Edit its sources, not this file."
	if path.Ext(name) == ".liquid" {
		return "{%- comment -%} " + text + " {%- endcomment -%}\n"
	}
	return "/* " + text + " */\n"
}

func hasGeneratedBanner(name, content string) bool {
	return strings.HasPrefix(strings.TrimPrefix(content, "\ufeff"), strings.TrimSuffix(GeneratedBanner(name), "\n"))
}

// CopyName returns the name in assets/ for a copy of a font or an image. Such a file cannot
// have a banner, so its name holds a hash of its content.
func CopyName(name, content string) string {
	safe := strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '.' || r == '_') {
			return r
		}
		return '-'
	}, strings.TrimSuffix(name, ".liquid"))
	stem := strings.TrimSuffix(safe, path.Ext(safe))
	return "built--" + stem[:min(len(stem), 100)] + copyMark(content) + path.Ext(safe)
}

// copyMark ignores line ends, which git may change in an SVG.
func copyMark(content string) string {
	sum := sha256.Sum256([]byte(strings.ReplaceAll(content, "\r\n", "\n")))
	return fmt.Sprintf("-%x", sum[:4])
}

// IsBuiltAsset reports whether Smelt wrote a file of assets/.
func IsBuiltAsset(name, content string) bool {
	return IsBuilt(path.Base(name)) && (hasGeneratedBanner(name, content) || strings.HasSuffix(strings.TrimSuffix(name, path.Ext(name)), copyMark(content)))
}
