package proxy

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"html"
	"io"
	"net/http"
	"slices"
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

// isPage reports whether the first tag starts a document. It looks past comments,
// and what apps put at the very top of a layout.
func isPage(r io.Reader) bool {
	const furthest = 64 << 10
	preamble := [][2]string{{"<!--", "-->"}, {"<?xml", ">"}, {"<meta", ">"}, {"<link", ">"}, {"<script", "</script>"}, {"<style", "</style>"}}
	tags := bufio.NewReader(io.LimitReader(r, furthest))
	for closer := ""; ; {
		tag, err := tags.ReadString('>')
		if err != nil {
			return false
		}
		tag = strings.ToLower(strings.TrimLeft(tag, "\uFEFF \t\r\n"))
		if closer == "" {
			i := slices.IndexFunc(preamble, func(ends [2]string) bool { return strings.HasPrefix(tag, ends[0]) })
			if i < 0 {
				return strings.HasPrefix(tag, "<!doctype") || strings.HasPrefix(tag, "<html")
			}
			closer = preamble[i][1]
		}
		if strings.HasSuffix(tag, closer) {
			closer = ""
		}
	}
}

func writePage(w http.ResponseWriter, status int, title, text string) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	fmt.Fprintf(w, `<!doctype html><title>%[1]s</title><body style="font: 16px system-ui; margin: 4em"><h1>%[1]s</h1><p>%s</p>%s`,
		html.EscapeString(title), html.EscapeString(text), scriptTag)
}
