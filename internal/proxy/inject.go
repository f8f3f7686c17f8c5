package proxy

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"html"
	"io"
	"net/http"
	"strings"
)

const scriptTag = `<script src="` + ownPrefix + `overlay.js" defer></script>`

// inject adds the overlay's script to the end of a whole HTML page, where a
// browser takes it into the body. The page still streams, and all else is untouched.
func inject(response *http.Response) error {
	header, encoding := response.Header, response.Header.Get("Content-Encoding")
	if !strings.HasPrefix(strings.ToLower(header.Get("Content-Type")), "text/html") || encoding != "" && encoding != "gzip" ||
		response.StatusCode == http.StatusPartialContent || response.StatusCode == http.StatusSwitchingProtocols {
		return nil
	}
	body := response.Body
	var seen bytes.Buffer
	whole := isPage(decoded(io.TeeReader(body, &seen), encoding))
	content := io.MultiReader(&seen, body)
	if whole {
		content = io.MultiReader(decoded(content, encoding), strings.NewReader(scriptTag))
		response.ContentLength = -1
		for _, name := range []string{"Content-Encoding", "Content-Length", "ETag"} {
			header.Del(name)
		}
	}
	response.Body = struct {
		io.Reader
		io.Closer
	}{content, body}
	return nil
}

func decoded(r io.Reader, encoding string) io.Reader {
	if encoding == "" {
		return r
	}
	unzipped, err := gzip.NewReader(r)
	if err != nil {
		return strings.NewReader("")
	}
	return unzipped
}

// isPage reports whether the first tag, comments aside, starts a document.
func isPage(r io.Reader) bool {
	const furthest = 64 << 10
	tags := bufio.NewReader(io.LimitReader(r, furthest))
	for inComment := false; ; {
		tag, err := tags.ReadString('>')
		tag = strings.ToLower(strings.TrimLeft(tag, "\uFEFF \t\r\n"))
		if err != nil || !inComment && !strings.HasPrefix(tag, "<!--") {
			return !inComment && (strings.HasPrefix(tag, "<!doctype") || strings.HasPrefix(tag, "<html"))
		}
		inComment = !strings.HasSuffix(tag, "-->")
	}
}

func writePage(w http.ResponseWriter, status int, title, text string) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	fmt.Fprintf(w, `<!doctype html><title>%[1]s</title><body style="font: 16px system-ui; margin: 4em"><h1>%[1]s</h1><p>%s</p>%s`,
		html.EscapeString(title), html.EscapeString(text), scriptTag)
}
