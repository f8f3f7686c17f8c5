package sinks

import (
	"bytes"
	"compress/zlib"
	"crypto/sha1"
	"encoding/ascii85"
	"encoding/hex"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/smelt/smelt/tree"
)

// isBinary is git's test: a NUL among the first 8000 bytes.
func isBinary(content string) bool {
	return strings.IndexByte(content[:min(len(content), 8000)], 0) >= 0
}

func gitMode(e *tree.Entry) string {
	if isLinkEntry(e) {
		return "120000"
	}
	if e.Mode&0o100 != 0 {
		return "100755"
	}
	return "100644"
}

// blobID returns git's name for the content, or zeros for no file.
func blobID(e *tree.Entry) string {
	if e == nil {
		return strings.Repeat("0", 2*sha1.Size)
	}
	h := sha1.New()
	fmt.Fprintf(h, "blob %d\x00%s", len(e.Content), e.Content)
	return hex.EncodeToString(h.Sum(nil))
}

// quote writes a name as git does: in quotes with C escapes, if it needs any.
func quote(name string) string {
	var escaped strings.Builder
	for _, c := range []byte(name) {
		if i := strings.IndexByte("\a\b\t\n\v\f\r\"\\", c); i >= 0 {
			escaped.WriteString(`\` + `abtnvfr"\`[i:i+1])
		} else if c < ' ' || c > '~' {
			fmt.Fprintf(&escaped, `\%03o`, c)
		} else {
			escaped.WriteByte(c)
		}
	}
	if escaped.Len() == len(name) {
		return name
	}
	return `"` + escaped.String() + `"`
}

// binaryLiteral encodes content for a git binary patch: deflated, in lines of
// at most 52 bytes, each a letter for its length and then base 85 digits.
func binaryLiteral(content string) string {
	const digits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~"
	var packed bytes.Buffer
	deflate := zlib.NewWriter(&packed)
	_, _ = io.WriteString(deflate, content) // a Buffer never fails
	_ = deflate.Close()

	out := fmt.Appendf(nil, "literal %d\n", len(content))
	for line := range slices.Chunk(packed.Bytes(), 52) {
		out = append(out, digits[9+len(line)])
		for group := range slices.Chunk(line, 4) {
			var padded [4]byte
			var encoded [5]byte
			copy(padded[:], group)
			if ascii85.Encode(encoded[:], padded[:]) == 1 {
				copy(encoded[:], "!!!!!") // git has no short form for zeros
			}
			for _, c := range encoded {
				out = append(out, digits[c-'!'])
			}
		}
		out = append(out, '\n')
	}
	return string(out)
}
