package proxy

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"html"
	"io"
	"net/http"
	"slices"
	"strings"
)

const scriptTag = `<script src="` + ownPrefix + `overlay.js" defer></script>`

// inject points the base URLs in HTML at what local makes of them. It adds the
// overlay's script to the end of a whole page, where a browser takes it into the
// body. HTML still streams, and all else is untouched.
func inject(response *http.Response, local func(address string) string) error {
	header, encoding := response.Header, response.Header.Get("Content-Encoding")
	if !strings.HasPrefix(strings.ToLower(header.Get("Content-Type")), "text/html") || encoding != "" && encoding != "gzip" ||
		response.StatusCode == http.StatusPartialContent || response.StatusCode == http.StatusSwitchingProtocols || response.Body == http.NoBody {
		return nil
	}
	var content io.Reader = response.Body
	if encoding == "gzip" {
		unzipped, err := gzip.NewReader(content)
		if errors.Is(err, io.EOF) { // an empty body
			return nil
		} else if err != nil {
			return err
		}
		content = unzipped
	}
	var seen bytes.Buffer
	end := ""
	if isPage(io.TeeReader(content, &seen)) {
		end = scriptTag
	}
	response.Body = struct {
		io.Reader
		io.Closer
	}{rebased(io.MultiReader(&seen, content, strings.NewReader(end)), local), response.Body}
	response.ContentLength = -1
	for _, name := range []string{"Content-Encoding", "Content-Length", "ETag"} {
		header.Del(name)
	}
	return nil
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
