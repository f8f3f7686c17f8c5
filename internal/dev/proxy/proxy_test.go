package proxy

import (
	"bufio"
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/theme/config"
)

const page = "<!-- <p> -->\n<!DOCTYPE html><p>hi</p>"

func upstream(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/html")
	switch r.URL.Path {
	case "/":
		w.Header().Set("Content-Encoding", "gzip")
		zip := gzip.NewWriter(w)
		fmt.Fprint(zip, page)
		_ = zip.Close()
	case "/v1/go":
		http.Redirect(w, r, "http://"+r.Host+"/v1/there?a=1", http.StatusFound)
	case "/section", "/v1/section":
		w.Header().Set("Content-Encoding", "gzip")
		zip := gzip.NewWriter(w)
		fmt.Fprintf(zip, `<p data-base-url="%s">`, r.URL.Query().Get("base"))
		_ = zip.Close()
	case "/empty":
		w.Header().Set("Content-Encoding", "gzip")
		_ = http.NewResponseController(w).Flush()
	case "/events":
		w.Header().Set("Content-Type", "text/event-stream")
		fmt.Fprintln(w, "data: first")
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	case "/socket":
		conn, stream, _ := http.NewResponseController(w).Hijack()
		fmt.Fprint(conn, "HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\nhello\n")
		_, _ = stream.ReadString('\n')
		_ = conn.Close()
	default:
		fmt.Fprintf(w, "<div>%s %s %s</div>\n", r.Host, r.RequestURI, r.Header.Get("Cookie"))
	}
}

func TestProxy(t *testing.T) {
	shop := httptest.NewServer(http.HandlerFunc(upstream))
	defer shop.Close()
	to, _ := url.Parse(shop.URL)
	port, _ := strconv.Atoi(to.Port())
	s, err := Start(config.Server{Proxies: []config.Proxy{{Prefix: "/api", Host: to.Hostname(), Port: port, ProxyPrefix: "/v1"}}}, to, new(Overlay))
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close() //nolint:errcheck // the test is over

	// get returns the status, any redirect, and the body up to a line that is no comment.
	get := func(path string, change func(*http.Request)) string {
		r, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, s.URL+path, nil)
		r.Header.Set("Cookie", "a=b")
		if change != nil {
			change(r)
		}
		response, err := new(http.Transport).RoundTrip(r)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close() //nolint:errcheck // only read
		lines := bufio.NewReader(response.Body)
		body, _ := lines.ReadString('\n')
		if strings.HasPrefix(body, "<!--") {
			rest, _ := io.ReadAll(lines)
			body += string(rest)
		}
		return fmt.Sprint(response.StatusCode, " ", response.Header.Get("Location"), body)
	}
	expect := func(got, want string) {
		t.Helper()
		if !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	expect(get("/", nil), "200 "+page+scriptTag)
	expect(get("/api/a%2Fb?x=1;y", nil), "200 <div>"+to.Host+" /v1/a%2Fb?x=1;y a=b</div>\n")
	expect(get("/apiary", nil), "200 <div>"+to.Host+" /apiary ")
	expect(get("/api/go", nil), "302 "+s.URL+"/api/there?a=1")
	for base, want := range map[string]string{
		shop.URL:                        s.URL,
		shop.URL + "/fr/a&amp;b?c=d":    s.URL + "/fr/a&amp;b?c=d",
		"http://localhost:" + to.Port(): s.URL,
		"http://0.0.0.0:" + to.Port():   s.URL,
		"http://localhost:1/é&":         "http://localhost:1/é&",
		"https://shop.example":          "https://shop.example",
	} {
		expect(get("/section?base="+url.QueryEscape(base), nil), `200 <p data-base-url="`+want+`">`)
	}
	expect(get("/api/section?base="+shop.URL+"/v1", nil), `200 <p data-base-url="`+s.URL+`/api">`)
	expect(get("/section", func(r *http.Request) { r.Method = http.MethodHead }), "200 ")
	expect(get("/empty", nil), "200 ")
	expect(get("/events", nil), "200 data: first\n")
	expect(get("/socket", func(r *http.Request) {
		r.Header["Connection"], r.Header["Upgrade"] = []string{"Upgrade"}, []string{"websocket"}
	}), "101 hello\n")
	expect(get("/", func(r *http.Request) { r.Host = "shop.example" }), "403 ")
	if _, err := Start(config.Server{Port: port}, to, nil); err == nil || !strings.Contains(err.Error(), "is in use") {
		t.Errorf("a busy port gives %v", err)
	}
	shop.Close()
	expect(get("/", nil), "502 <!doctype html><title>Nothing answers at "+to.Host)
	expect(get("/", func(r *http.Request) { r.Header.Set("Accept", "text/event-stream") }), "200 retry: ")
}

func TestFragmentsAreUntouched(t *testing.T) {
	for kind, body := range map[string]string{"text/html": "<div><html></div>", "application/json": page} {
		response := &http.Response{Header: http.Header{"Content-Type": {kind}}, Body: io.NopCloser(strings.NewReader(body))}
		err := inject(response, strings.ToUpper)
		if got, _ := io.ReadAll(response.Body); err != nil || string(got) != body {
			t.Errorf("%s: got %q, %v", kind, got, err)
		}
	}
}
