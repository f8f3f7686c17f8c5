package jsonschema

import (
	"net/netip"
	"net/url"
	"path"
	"regexp"
	"strings"
	"time"

	"github.com/dlclark/regexp2/v2"
)

// compilePattern reads a regular expression of JavaScript, which has lookarounds that Go's lack.
func compilePattern(source string) (*regexp2.Regexp, error) {
	re, err := regexp2.Compile(source, regexp2.ECMAScript|regexp2.Unicode)
	if err != nil { // without the u flag, needless escapes are allowed
		re, err = regexp2.Compile(source, regexp2.ECMAScript)
	}
	if err == nil {
		re.MatchTimeout = time.Second
	}
	return re, err
}

// checkFormat reports whether s has a format, and describes the format. Any text has a
// format that is unknown.
func checkFormat(format, s string) (want string, valid bool) {
	const pointer = `(/([^~]|~[01])*)?`
	switch format {
	// Angular's own come first.
	case "path":
		return "a path with single forward slashes, none at the end, and no . or .. inside", s == "" || s != "." && path.Clean(s) == s && !strings.Contains(s, `\`)
	case "html-selector":
		// What HTML allows beyond ASCII in the name of a custom element.
		const wide = `\x{B7}\x{C0}-\x{D6}\x{D8}-\x{F6}\x{F8}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D}\x{203F}\x{2040}\x{2070}-\x{218F}` +
			`\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF}`
		return "an HTML selector: a letter, and then letters, digits, dots, _ and -", is(`[a-zA-Z][\w.`+wide+`-]*`, s)
	case "app-name":
		return "an app's name: words of letters, digits and dots that each start with a letter, joined by -", is(`[a-zA-Z][a-zA-Z0-9.]*(-[a-zA-Z][a-zA-Z0-9.]*)*`, s)

	case "date":
		return "a date such as 2030-01-31", isDate(s)
	case "time":
		return "a time with its zone, such as 09:30:00Z", isTime(s)
	case "date-time":
		return "a date and time such as 2030-01-31T09:30:00Z", isDateTime(s)
	case "duration":
		return "a duration such as P1DT12H", isDuration(s)
	case "period":
		start, end, _ := strings.Cut(s, "/")
		return "a period such as 2030-01-31T09:30:00Z/P1D", isDateTime(start) && (isDateTime(end) || isDuration(end)) || isDuration(start) && isDateTime(end)
	case "email":
		return "an email address", isEmail(s)
	case "hostname":
		return "a host name such as example.com", isHostname(s)
	case "ipv4":
		return "an IPv4 address", isIPv4(s)
	case "ipv6":
		return "an IPv6 address", isIPv6(s)
	case "uri", "iri":
		u := parseURL(s)
		return "an absolute URL such as https://example.com", u != nil && u.IsAbs()
	case "uri-reference", "iri-reference":
		return "a URL, which may be relative", parseURL(s) != nil && !strings.Contains(s, `\`)
	case "uri-template":
		u := parseURL(s)
		return "a URL template such as /products/{id}", u != nil && (u.RawPath == "" || is(`([^{}]|\{[^{}/]*\})*`, u.Path))
	case "json-pointer":
		return "a JSON pointer such as /a/0", is(pointer, s)
	case "relative-json-pointer":
		return "a relative JSON pointer such as 1/a", is(`(0|[1-9]\d*)(#|`+pointer+`)`, s)
	case "uuid":
		return "a UUID", is(`[[:xdigit:]]{8}(-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}`, s)
	case "semver":
		const whole, build = `(0|[1-9]\d*)`, `[0-9A-Za-z-]+`
		const early = `(` + whole + `|\d*[A-Za-z-][0-9A-Za-z-]*)`
		return "a version such as 1.2.3", is(whole+`(\.`+whole+`){2}(-`+early+`(\.`+early+`)*)?(\+`+build+`(\.`+build+`)*)?`, s)
	case "regex":
		_, err := compilePattern(s)
		return "a regular expression", err == nil
	}
	return "", true
}

// is reports whether all of s matches. It compiles on each use, since a run checks a
// handful of options and start-up must not pay for the rest.
func is(pattern, s string) bool { return regexp.MustCompile(`^(?:` + pattern + `)$`).MatchString(s) }

func isDate(s string) bool {
	_, err := time.Parse(time.DateOnly, s)
	return err == nil
}

func isTime(s string) bool {
	const clock = `([01]\d|2[0-3]):[0-5]\d`
	if !is(clock+`:([0-5]\d|60)(\.\d+)?([zZ]|[+-]`+clock+`)`, s) {
		return false
	}
	// A leap second ends a day in UTC.
	t, _ := time.Parse("15:04:05Z07:00", s[:6]+"00"+strings.ToUpper(s[8:]))
	return s[6:8] != "60" || t.UTC().Format("15:04") == "23:59"
}

func isDateTime(s string) bool {
	day, clock, _ := strings.Cut(strings.Replace(s, "t", "T", 1), "T")
	return isDate(day) && isTime(clock)
}

func isDuration(s string) bool {
	return is(`P(\d+W|(\d+Y)?(\d+M)?(\d+D)?(T(\d+H)?(\d+M)?(\d+S)?)?)`, s) && s != "P" && !strings.HasSuffix(s, "T")
}

func isHostname(s string) bool {
	const label = `[[:alnum:]]([[:alnum:]-]{0,61}[[:alnum:]])?`
	s = strings.TrimSuffix(s, ".")
	return len(s) <= 253 && is(label+`(\.`+label+`)*`, s)
}

func isEmail(s string) bool {
	const word = "[[:alnum:]!#$%&'*+/=?^_`{|}~-]+"
	at := strings.LastIndexByte(s, '@')
	if at < 0 || at > 64 || len(s) > 254 || !is(`"[^"\\]*"|(`+word+`(\.`+word+`)*)?`, s[:at]) {
		return false
	}
	if domain := s[at+1:]; strings.HasPrefix(domain, "[") && strings.HasSuffix(domain, "]") {
		address, six := strings.CutPrefix(domain[1:len(domain)-1], "IPv6:")
		return six && isIPv6(address) || !six && isIPv4(address)
	}
	return isHostname(s[at+1:])
}

func isIPv4(s string) bool {
	address, err := netip.ParseAddr(s)
	return err == nil && address.Is4()
}

func isIPv6(s string) bool {
	address, err := netip.ParseAddr(s)
	return err == nil && address.Is6() && address.Zone() == ""
}

// parseURL returns nil for what is not a URL.
func parseURL(s string) *url.URL {
	u, err := url.Parse(s)
	if err != nil || strings.Contains(u.Hostname(), ":") && (!strings.HasPrefix(u.Host, "[") || !isIPv6(u.Hostname())) {
		return nil
	}
	return u
}
