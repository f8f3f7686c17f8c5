package plugin

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/charset"
)

// needsCopy reports whether the arguments name a file that the disk does not hold
// with this content: it is embedded, in memory or changed by an earlier rule.
func (c Command) needsCopy(file, content string) bool {
	if !slices.ContainsFunc(c.Args[1:], func(arg string) bool { return strings.Contains(arg, "{file}") || strings.Contains(arg, "{dir}") }) {
		return false
	}
	data, err := os.ReadFile(c.onDisk(file))
	saved, _ := charset.Decode(string(data))
	return err != nil || saved != content
}

func (c Command) onDisk(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(c.Dir, name)
}

// withCopy calls run with a temporary copy of a file. The folder stays the file's own
// if that exists, so that the command finds the neighbours. The copy's path differs
// from run to run, so it is taken out of the output.
func (c Command) withCopy(file, content string, run func(file, dir string) (string, error)) (string, error) {
	temp, err := os.MkdirTemp("", "smelt-plugin-")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(temp) }() // the system sweeps what is left
	copied, dir := filepath.Join(temp, filepath.Base(file)), filepath.Dir(file)
	if err := os.WriteFile(copied, []byte(content), 0o600); err != nil {
		return "", err
	}
	if _, err := os.Stat(c.onDisk(dir)); err != nil {
		dir = temp
	}
	out, err := run(copied, dir)
	return strings.ReplaceAll(out, temp, filepath.Dir(file)), err
}
