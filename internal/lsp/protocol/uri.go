package protocol

import (
	"net/url"
	"path/filepath"
	"runtime"
	"strings"
)

// PathOf returns the path on disk that a URI names, or "" if it names none.
func PathOf(uri string) string {
	if name := pathOf(uri, runtime.GOOS == "windows"); name != "" {
		return filepath.Clean(filepath.FromSlash(name))
	}
	return ""
}

// URIOf returns the URI of an absolute path.
func URIOf(name string) string { return uriOf(filepath.ToSlash(name)) }

func pathOf(uri string, windows bool) string {
	rest, isFile := strings.CutPrefix(uri, "file:")
	if !isFile {
		return ""
	}
	// Some editors escape nothing, so a # or a stray % is part of the name.
	if unescaped, err := url.PathUnescape(rest); err == nil {
		rest = unescaped
	}
	rest = strings.TrimPrefix(rest, "//localhost")
	if strings.HasPrefix(rest, "///") {
		rest = rest[2:]
	}
	if drive := strings.TrimLeft(rest, "/"); windows && len(drive) > 1 && drive[1] == ':' {
		return strings.ToUpper(drive[:1]) + drive[1:]
	} else if !strings.HasPrefix(rest, "/") || strings.HasPrefix(rest, "//") && !windows {
		return ""
	}
	return rest
}

func uriOf(slashed string) string {
	u := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(slashed, "/")}
	if share, ok := strings.CutPrefix(slashed, "//"); ok {
		u.Host, u.Path, _ = strings.Cut(share, "/")
	}
	return u.String()
}
