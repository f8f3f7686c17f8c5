// Package plugin runs the commands that a config names for kinds of files.
package plugin

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/npm"
	"github.com/smelt/smelt/internal/sys/cmdline"
)

// A Command turns its standard input into its standard output.
type Command struct {
	// Args is the program and its arguments. No shell reads them.
	Args []string
	// Dir is where it runs. Programs that npm installed there are found first.
	Dir     string
	Timeout time.Duration
	// Slots, if set, limits how many commands run at once to its capacity. The wait for
	// one does not count against Timeout.
	Slots chan struct{}
}

// Run returns what the command makes of content, which is that of file. In the
// arguments, {file} and {dir} stand for it and its folder, or for a temporary copy
// if the disk does not hold that content there.
func (c Command) Run(ctx context.Context, file, content string) (string, error) {
	if c.Slots != nil {
		c.Slots <- struct{}{}
		defer func() { <-c.Slots }()
	}
	if c.needsCopy(file, content) {
		return c.withCopy(file, content, func(file, dir string) (string, error) { return c.run(ctx, file, dir, content) })
	}
	return c.run(ctx, file, filepath.Dir(file), content)
}

func (c Command) run(ctx context.Context, file, dir, content string) (string, error) {
	limited, cancel := context.WithTimeout(ctx, c.Timeout)
	defer cancel()
	fill := strings.NewReplacer("{file}", file, "{dir}", dir)
	var args []string
	for _, arg := range c.Args[1:] {
		args = append(args, fill.Replace(arg))
	}
	stdout, stderr := &capped{full: cancel}, &capped{full: cancel}
	cmd := exec.CommandContext(limited, npm.Program(c.Dir, c.Args[0]), args...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = c.Dir, strings.NewReader(content), stdout, stderr
	cmd.Env = append(cmd.Environ(), "NO_COLOR=1")
	cmd.WaitDelay = time.Second // for a child that keeps the pipes open
	prepare(cmd)
	cmdline.Protect(cmd)

	err := cmd.Run()
	said := strings.TrimSpace(stderr.String())
	if said == "" {
		said = strings.TrimSpace(stdout.String())
	}
	switch name := c.Args[0]; {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case stdout.Len() > source.MaxSize || stderr.Len() > source.MaxSize:
		return "", fmt.Errorf("%s was stopped after printing more than %d MiB", name, source.MaxSize>>20)
	case err == nil:
		return stdout.String(), nil
	case limited.Err() != nil:
		return "", fmt.Errorf("%s was stopped at its time limit of %v; `timeout` in the config raises that", name, c.Timeout)
	case errors.Is(err, exec.ErrNotFound) || errors.Is(err, os.ErrNotExist):
		return "", fmt.Errorf("the program %s was not found, in node_modules/.bin or on the PATH", name)
	case said == "":
		return "", fmt.Errorf("%s failed: %w", name, err)
	default:
		const longest = 4000
		return "", fmt.Errorf("%s failed (%w):\n%s", name, err, strings.ToValidUTF8(said[:min(len(said), longest)], "?"))
	}
}

// capped collects output, and calls full once there is more than a source may have.
type capped struct {
	text strings.Builder
	full func()
}

func (c *capped) Len() int       { return c.text.Len() }
func (c *capped) String() string { return c.text.String() }

func (c *capped) Write(p []byte) (int, error) {
	if c.text.Len() > source.MaxSize {
		c.full()
		return len(p), nil
	}
	return c.text.Write(p)
}
