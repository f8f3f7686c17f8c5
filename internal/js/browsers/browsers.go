// Package browsers reads the browser versions that a theme must run in.
package browsers

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/syntax/suggest"
)

func engines() map[string]api.EngineName {
	return map[string]api.EngineName{
		"chrome": api.EngineChrome, "edge": api.EngineEdge, "firefox": api.EngineFirefox, "ie": api.EngineIE,
		"ios": api.EngineIOS, "ios_saf": api.EngineIOS, "opera": api.EngineOpera, "safari": api.EngineSafari,
	}
}

// split takes "chrome100" and "Safari 15.4" apart.
func split(browser string) (name, version string) {
	at := strings.IndexAny(browser+"0", "0123456789")
	return strings.ToLower(strings.Trim(browser[:at], " >=")), strings.TrimSpace(browser[at:])
}

// Wrong returns what a browser version should have been, or "" if it is fine.
func Wrong(browser string) string {
	name, version := split(browser)
	parts := strings.Split(version, ".")
	numeric := len(parts) <= 3 && !slices.ContainsFunc(parts, func(part string) bool {
		_, err := strconv.ParseUint(part, 10, 16)
		return err != nil
	})
	if _, known := engines()[name]; known && numeric {
		return ""
	}
	if near := suggest.Nearest(name, maps.Keys(engines())); near != "" && numeric {
		return strconv.Quote(near + version)
	}
	return `a version of chrome, edge, firefox, ios, opera or safari, such as "safari15.4"`
}

// Engines returns the versions in esbuild's form.
func Engines(versions []string) ([]api.Engine, error) {
	var all []api.Engine
	for _, browser := range versions {
		if should := Wrong(browser); should != "" {
			return nil, fmt.Errorf("the browser %q should be %s", browser, should)
		}
		name, version := split(browser)
		all = append(all, api.Engine{Name: engines()[name], Version: version})
	}
	return all, nil
}
