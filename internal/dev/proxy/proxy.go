// Package proxy serves a theme's preview from other servers, and lays the
// build's errors over its pages.
package proxy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/smelt/smelt/internal/theme/config"
)

// shopifyCLI is where `shopify theme dev` listens by default.
const shopifyCLI = "127.0.0.1:9292"

const eventStream = "text/event-stream"

// A Server is a running proxy.
type Server struct {
	// URL is where a browser on this machine finds it.
	URL string

	routes  []route // longest prefix first
	overlay *Overlay
	open    bool
	http    *http.Server
}

type route struct {
	prefix, replacement string
	to                  *url.URL
}

// Start listens as the settings say. upstream, if set, takes what no longer
// prefix does; with neither it nor proxies, the Shopify CLI's usual address does.
func Start(settings config.Server, upstream *url.URL, overlay *Overlay) (*Server, error) {
	s := &Server{overlay: overlay, open: settings.AllowFromAll}
	if upstream == nil && len(settings.Proxies) == 0 {
		upstream = &url.URL{Scheme: "http", Host: shopifyCLI}
	}
	if upstream != nil {
		s.routes = []route{{"/", upstream.Path, &url.URL{Scheme: upstream.Scheme, Host: upstream.Host}}}
	}
	for _, p := range settings.Proxies {
		s.routes = append(s.routes, route{p.Prefix, p.ProxyPrefix, &url.URL{Scheme: "http", Host: net.JoinHostPort(strings.Trim(p.Host, "[]"), strconv.Itoa(p.Port))}})
	}
	slices.SortStableFunc(s.routes, func(a, b route) int { return len(b.prefix) - len(a.prefix) })

	host := "127.0.0.1"
	if s.open {
		host = ""
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, strconv.Itoa(settings.Port)))
	const inUseOnWindows = syscall.Errno(10048)
	if errors.Is(err, syscall.EADDRINUSE) || errors.Is(err, inUseOnWindows) {
		return nil, fmt.Errorf("port %d is in use; stop what uses it, or choose another with --port or `server.port`", settings.Port)
	} else if err != nil {
		return nil, err
	}
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	if slices.ContainsFunc(s.routes, func(r route) bool { return r.to.Port() == port && isLoopback(r.to.Host) }) {
		return nil, errors.Join(fmt.Errorf("the proxy would forward to itself on port %s; name the Shopify CLI's address, usually http://%s", port, shopifyCLI), listener.Close())
	}
	s.URL = "http://127.0.0.1:" + port
	s.http = &http.Server{Handler: s, ReadHeaderTimeout: time.Minute, ErrorLog: log.New(io.Discard, "", 0)}
	go s.http.Serve(listener) //nolint:errcheck // it ends with Close
	return s, nil
}

// Close stops the server, and cuts its connections.
func (s *Server) Close() error { return s.http.Close() }

func isLoopback(hostPort string) bool {
	host := strings.ToLower((&url.URL{Host: hostPort}).Hostname())
	return host == "localhost" || strings.HasSuffix(host, ".localhost") || net.ParseIP(host).IsLoopback()
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	i := slices.IndexFunc(s.routes, func(route route) bool { return under(r.URL.Path, route.prefix) })
	switch {
	case !s.open && !isLoopback(r.Host): // another site's name that was pointed at this machine
		http.Error(w, "This server answers only to localhost. `server.allowFromAll` changes that.", http.StatusForbidden)
	case strings.HasPrefix(r.URL.Path, ownPrefix):
		s.overlay.serve(w, r)
	case i < 0:
		writePage(w, http.StatusNotFound, "No proxy is configured for this path", "Add one with the prefix / to `server.proxies`, or pass --proxy URL.")
	default:
		s.routes[i].forward(w, r)
	}
}

// under matches whole path elements, so /api does not take /apiary.
func under(path, prefix string) bool {
	return strings.HasPrefix(path+"/", strings.TrimSuffix(prefix, "/")+"/")
}

// swap replaces the start of a URL's path.
func swap(u *url.URL, from, to string) {
	from, to = strings.TrimSuffix(from, "/"), strings.TrimSuffix(to, "/")
	if under(u.Path, from) {
		u.Path, u.RawPath = cmp.Or(to+strings.TrimPrefix(u.Path, from), "/"), to+strings.TrimPrefix(u.EscapedPath(), from)
	}
}

// transport leaves encodings alone, and goes through no other proxy.
var transport = &http.Transport{DisableCompression: true, MaxIdleConnsPerHost: 32, IdleConnTimeout: time.Minute}

func (route route) forward(w http.ResponseWriter, r *http.Request) {
	(&httputil.ReverseProxy{
		Transport:     transport,
		FlushInterval: -1,
		ErrorLog:      log.New(io.Discard, "", 0),
		Rewrite: func(pr *httputil.ProxyRequest) {
			out := pr.Out
			out.URL.Scheme, out.URL.Host, out.URL.RawQuery, out.Host = route.to.Scheme, route.to.Host, r.URL.RawQuery, ""
			if route.replacement != "" {
				swap(out.URL, route.prefix, route.replacement)
			}
			if out.Header.Get("Origin") == "http://"+r.Host {
				out.Header.Set("Origin", route.to.String())
			}
			// A page may come of any request, and gzip is what inject can open.
			if accepted := out.Header.Get("Accept-Encoding"); strings.Contains(accepted, "gzip") {
				out.Header.Set("Accept-Encoding", "gzip")
			} else {
				out.Header.Del("Accept-Encoding")
			}
		},
		ModifyResponse: func(response *http.Response) error {
			local := func(address string) string { return route.local(address, r.Host) }
			if to := response.Header.Get("Location"); to != "" {
				response.Header.Set("Location", local(to))
			}
			return inject(response, local)
		},
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, err error) {
			switch {
			case errors.Is(err, context.Canceled):
			case r.Header.Get("Accept") == eventStream:
				// A browser tries again after a stream that ends, and never after an error status.
				w.Header().Set("Content-Type", eventStream)
				w.Header().Set("Cache-Control", "no-store")
				fmt.Fprint(w, "retry: 1000\n\n")
			default:
				writePage(w, http.StatusBadGateway, "Nothing answers at "+route.to.Host,
					"Start `shopify theme dev` in another terminal, then reload this page. ("+err.Error()+")")
			}
		},
	}).ServeHTTP(w, r)
}

// local returns where an address within the upstream is on this server, which
// the browser knows as host. It returns other addresses as they are.
func (route route) local(address, host string) string {
	to, err := url.Parse(address)
	if err != nil || to.Host == "" && !strings.HasPrefix(to.Path, "/") {
		return address
	}
	if to.Host != "" {
		// The CLI names itself by its --host, which may be 0.0.0.0.
		thisMachine := isLoopback(to.Host) || net.ParseIP(to.Hostname()).IsUnspecified()
		if to.Host != route.to.Host && (to.Port() != route.to.Port() || !thisMachine || !isLoopback(route.to.Host)) {
			return address
		}
		to.Scheme, to.Host = "http", host
	}
	if route.replacement != "" {
		swap(to, route.replacement, route.prefix)
	}
	return to.String()
}
