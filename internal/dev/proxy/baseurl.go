package proxy

import (
	"bufio"
	"bytes"
	"html"
	"io"
	"regexp"
	"strings"
)

// baseURL matches the attribute in which the Shopify CLI puts its own address.
// Scripts fetch from there, and the CLI's CORS rules refuse our pages.
var baseURL = regexp.MustCompile(`data-base-url=["']https?://[^"'\s>?#]+`)

// rebased streams HTML, with each base URL replaced by what local makes of it.
func rebased(page io.Reader, local func(address string) string) io.Reader {
	r := &rebaser{parts: bufio.NewScanner(page), local: local}
	r.parts.Buffer(make([]byte, longestPart), 2*longestPart)
	r.parts.Split(wholeWords)
	return r
}

const longestPart = 32 << 10

// wholeWords takes what has arrived, up to a place that is not inside a base URL.
func wholeWords(data []byte, atEOF bool) (int, []byte, error) {
	end := bytes.LastIndexAny(data, "> \t\r\n") + 1
	if atEOF || end == 0 && len(data) >= longestPart {
		end = len(data)
	}
	if end == 0 {
		return 0, nil, nil
	}
	return end, data[:end], nil
}

type rebaser struct {
	parts *bufio.Scanner
	local func(string) string
	ready strings.Reader
}

func (r *rebaser) Read(p []byte) (int, error) {
	if r.ready.Len() == 0 {
		if r.parts.Scan() {
			r.ready.Reset(baseURL.ReplaceAllStringFunc(r.parts.Text(), r.replace))
		} else if err := r.parts.Err(); err != nil {
			return 0, err
		}
	}
	return r.ready.Read(p)
}

func (r *rebaser) replace(attribute string) string {
	start := len(`data-base-url="`)
	address := html.UnescapeString(attribute[start:])
	local := r.local(address)
	if local == address {
		return attribute
	}
	if !strings.HasSuffix(address, "/") { // scripts append a path to it
		local = strings.TrimSuffix(local, "/")
	}
	return attribute[:start] + html.EscapeString(local)
}
