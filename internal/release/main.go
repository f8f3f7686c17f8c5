// Release builds what a release of Smelt consists of: an archive and an npm
// package for each platform, the npm launcher, the VS Code extension, and
// checksums. It publishes nothing. Run it in a clone:
//
//	go run ./internal/release
package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

type command struct {
	Out      string   `default:"dist" placeholder:"DIR" help:"Write to DIR, which must be empty or missing; the default is dist."`
	Platform []string `placeholder:"OS/ARCH" help:"Build only these platforms, such as linux/amd64, or host for this machine's."`

	NoExtension bool `help:"Leave out the VS Code extension, which needs npm."`
}

func main() {
	var c command
	parser := kong.Parse(&c, kong.Name("release"), kong.Description("Build Smelt's archives, npm packages and VS Code extension, with the version that git gives."))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := c.release(ctx, os.Stderr)
	stop()
	parser.FatalIfErrorf(err)
}

// release writes nothing until every file has been made.
func (c command) release(ctx context.Context, log io.Writer) error {
	targets, err := selectPlatforms(c.Platform)
	if err != nil {
		return err
	}
	if old, err := os.ReadDir(c.Out); len(old) > 0 {
		return fmt.Errorf("%s is not empty; remove it, or name another folder with --out", c.Out)
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	var extensions []extension
	if !c.NoExtension {
		fmt.Fprintln(log, "Building the VS Code extension")
		e, err := bundleExtension(ctx)
		if err != nil {
			return fmt.Errorf("the VS Code extension: %w", err)
		}
		extensions = append(extensions, e)
	}
	var binaries []binary
	for _, target := range targets {
		fmt.Fprintln(log, "Building", target)
		b, err := compile(ctx, target)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if binaries = append(binaries, b); b.version != binaries[0].version {
			return fmt.Errorf("the clone changed from %s to %s during the build; run again", binaries[0].version, b.version)
		}
	}
	files, err := pack(binaries, extensions...)
	if err != nil {
		return err
	}
	for _, f := range files {
		name := filepath.Join(c.Out, f.name)
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(name, f.content, 0o666); err != nil {
			return err
		}
	}
	fmt.Fprintf(log, "Wrote %d files of version %s to %s\n", len(files), binaries[0].version, c.Out)
	return nil
}

// pack returns the files of a release, whose binaries all have one version.
func pack(binaries []binary, extensions ...extension) ([]file, error) {
	launcher, err := launcherPackage(binaries)
	if err != nil {
		return nil, err
	}
	files := []file{launcher}
	for _, b := range binaries {
		archive, archiveErr := b.archive()
		tarball, npmErr := platformPackage(b)
		if err := errors.Join(archiveErr, npmErr); err != nil {
			return nil, err
		}
		files = append(files, archive, tarball)
	}
	for _, e := range extensions {
		vsix, err := e.vsix(binaries[0])
		if err != nil {
			return nil, err
		}
		files = append(files, vsix)
	}
	slices.SortFunc(files, func(a, b file) int { return strings.Compare(a.name, b.name) })
	var sums []byte
	for _, f := range files {
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(f.content), f.name)
	}
	return append(files, file{name: "SHA256SUMS", content: sums}), nil
}
