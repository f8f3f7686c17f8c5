package main

import (
	"fmt"
	"runtime"
	"slices"
)

// A platform is a system and a processor, by Go's names for them.
type platform struct{ os, arch string }

func platforms() []platform {
	return []platform{
		{"darwin", "amd64"}, {"darwin", "arm64"},
		{"linux", "amd64"}, {"linux", "arm64"},
		{"windows", "amd64"}, {"windows", "arm64"},
	}
}

func host() platform { return platform{runtime.GOOS, runtime.GOARCH} }

// selectPlatforms returns the named platforms, each once, or all if none is named.
func selectPlatforms(names []string) ([]platform, error) {
	all, wanted := platforms(), map[string]bool{}
	for _, name := range names {
		if name == "host" {
			name = host().String()
		}
		if !slices.ContainsFunc(all, func(p platform) bool { return p.String() == name }) {
			return nil, fmt.Errorf("there is no platform %q; choose from %v", name, all)
		}
		wanted[name] = true
	}
	return slices.DeleteFunc(all, func(p platform) bool { return len(names) > 0 && !wanted[p.String()] }), nil
}

func (p platform) String() string { return p.os + "/" + p.arch }

func (p platform) executable() string {
	if p.os == "windows" {
		return "smelt.exe"
	}
	return "smelt"
}

// inNode returns the platform's process.platform and process.arch.
func (p platform) inNode() (os, cpu string) {
	os, cpu = p.os, p.arch
	if os == "windows" {
		os = "win32"
	}
	if cpu == "amd64" {
		cpu = "x64"
	}
	return os, cpu
}

// npmName is the name of the platform's package, which launcher.ts also spells.
func (p platform) npmName() string {
	os, cpu := p.inNode()
	return "smelt-" + os + "-" + cpu
}
