// Command distil turns the JSON Schemas of Shopify/theme-liquid-docs into the
// facts.json and types.d.ts of package shopify. It keeps their facts and none of
// their prose, and stops at any construct whose meaning it would lose.
//
//	go generate ./internal/theme/shopify                      # from a fresh clone
//	go run ./internal/theme/shopify/distil -out internal/theme/shopify CHECKOUT
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func main() {
	repository := flag.String("repository", "https://github.com/Shopify/theme-liquid-docs", "what to clone if no checkout is named")
	revision := flag.String("revision", "", "the commit to credit, if the checkout has no .git")
	out := flag.String("out", ".", "the folder to write to")
	flag.Parse()
	if err := run(flag.Arg(0), *repository, *revision, *out); err != nil {
		fmt.Fprintln(os.Stderr, "distil:", err)
		os.Exit(1)
	}
}

func run(checkout, repository, revision, out string) (err error) {
	if checkout == "" {
		if checkout, err = os.MkdirTemp("", "theme-liquid-docs-"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(checkout)) }()
		if _, err := git("clone", "--quiet", "--depth=1", "--", repository, checkout); err != nil {
			return err
		}
	}
	facts, err := distil(os.DirFS(filepath.Join(checkout, "schemas", "theme")))
	if err != nil {
		return err
	}
	if revision == "" {
		if revision, err = git("--git-dir", filepath.Join(checkout, ".git"), "rev-parse", "--short=7", "HEAD"); err != nil {
			return fmt.Errorf("name the commit with -revision, as it cannot be read: %w", err)
		}
	}
	facts.Credit = "Generated from the JSON Schemas of Shopify/theme-liquid-docs at " + revision + " (Copyright Shopify Inc., MIT licence)."
	data, err := json.MarshalIndent(facts, "", " ")
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(out, "facts.json"), append(data, '\n'), 0o666),
		os.WriteFile(filepath.Join(out, "types.d.ts"), []byte(declarations(facts)), 0o666),
	)
}

func git(args ...string) (string, error) {
	command := exec.Command("git", args...)
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("git %s: %w", strings.Join(args, " "), err)
	}
	return strings.TrimSpace(string(output)), nil
}
