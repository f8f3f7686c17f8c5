package main

import (
	"bytes"
	"context"
	"debug/buildinfo"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const mainPackage = "github.com/smelt/smelt/cmd/smelt"

// A binary is the smelt command for one platform, with the texts that must
// travel with it.
type binary struct {
	platform
	version                   string
	program, licence, notices []byte
}

func (b binary) files() []file {
	return []file{
		{name: b.executable(), content: b.program, executable: true},
		{name: "LICENSE", content: b.licence},
		{name: "THIRD-PARTY-NOTICES.txt", content: b.notices},
	}
}

func compile(ctx context.Context, target platform) (binary, error) {
	b := binary{platform: target}
	dir, err := os.MkdirTemp("", "smelt-release-")
	if err != nil {
		return b, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // only a temporary folder
	program := filepath.Join(dir, target.executable())
	if _, err := runGo(ctx, target, "build", "-trimpath", "-buildvcs=true", "-ldflags=-s -w", "-o", program, mainPackage); err != nil {
		return b, err
	}
	if b.program, err = os.ReadFile(program); err != nil {
		return b, err
	}
	info, err := buildinfo.Read(bytes.NewReader(b.program))
	if err != nil {
		return b, err
	}
	b.version = packageVersion(info.Main.Version)

	modules, err := linkedModules(ctx, target)
	if err != nil {
		return b, err
	}
	if b.licence, err = os.ReadFile(filepath.Join(modules[info.Main.Path].root, "LICENSE")); err != nil {
		return b, err
	}
	b.notices, err = notices(info, modules)
	return b, err
}

// packageVersion spells a module's version as npm needs it. npm drops what
// follows a plus sign, so "+dirty" would pass for the clean commit.
func packageVersion(module string) string {
	version, known := strings.CutPrefix(module, "v")
	if !known {
		return "0.0.0-devel"
	}
	return strings.ReplaceAll(version, "+", "-")
}

// linkedModules returns where the sources of the binary lie, by module path.
func linkedModules(ctx context.Context, target platform) (map[string]module, error) {
	out, err := runGo(ctx, target, "list", "-deps", "-buildvcs=false", "-json=Dir,Root,Module", mainPackage)
	if err != nil {
		return nil, err
	}
	modules := map[string]module{}
	for list := json.NewDecoder(bytes.NewReader(out)); list.More(); {
		var pkg struct {
			Dir, Root string
			Module    *struct{ Path, Dir string }
		}
		if err := list.Decode(&pkg); err != nil {
			return nil, err
		}
		name, root := standardLibrary, pkg.Root
		if pkg.Module != nil {
			name, root = pkg.Module.Path, pkg.Module.Dir
		}
		modules[name] = module{root, append(modules[name].packages, pkg.Dir)}
	}
	return modules, nil
}

// runGo runs the go command without those of the user's settings that would
// change the binary.
func runGo(ctx context.Context, target platform, args ...string) ([]byte, error) {
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Env = append(cmd.Environ(), "GOOS="+target.os, "GOARCH="+target.arch, "CGO_ENABLED=0",
		"GOFLAGS=-mod=readonly", "GOWORK=off", "GOAMD64=v1", "GOARM64=v8.0", "GOEXPERIMENT=", "GOFIPS140=off")
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w\n%s", args[0], err, strings.TrimSpace(stderr.String()))
	}
	return out, nil
}
