//go:build e2e && unix

package main

import (
	"bufio"
	"bytes"
	"debug/buildinfo"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
)

// A project is a folder in which a theme author works, with npm offline.
type project struct{ dir, cache string }

// install makes a fresh project with the tarballs installed.
func install(t *testing.T, tarballs ...string) project {
	t.Helper()
	p := project{t.TempDir(), t.TempDir()}
	p.write(t, treetest.Model{"package.json": "{}"})
	p.expect(t, 0, "", append([]string{"npm", "install", "--save-optional"}, tarballs...)...)
	return p
}

func (p project) write(t *testing.T, files treetest.Model) { files.Fill(t, treetest.Disk(p.dir)) }

func (p project) command(t *testing.T, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Dir = p.dir
	cmd.Env = append(cmd.Environ(), "npm_config_offline=true", "npm_config_cache="+p.cache, "npm_config_yes=false",
		"npm_config_audit=false", "npm_config_fund=false", "npm_config_update_notifier=false")
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return cmd
}

// expect runs a command, which must exit with the code and print the text.
func (p project) expect(t *testing.T, code int, text string, args ...string) {
	t.Helper()
	cmd := p.command(t, args...)
	if out, err := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != code || !strings.Contains(string(out), text) {
		t.Fatalf("%v: want exit %d and %q, got %v:\n%s", args, code, text, err, out)
	}
}

// interrupt signals a running `smelt dev`, or its whole group as a terminal
// does, and returns how it ended once no process holds its output open.
func (p project) interrupt(t *testing.T, signal syscall.Signal, group bool, args ...string) string {
	t.Helper()
	cmd := p.command(t, args...)
	stderr, err := cmd.StderrPipe()
	treetest.Must(t, err)
	treetest.Must(t, cmd.Start())
	var printed strings.Builder
	for lines := bufio.NewScanner(stderr); !strings.Contains(printed.String(), "Watching for changes"); {
		if !lines.Scan() {
			t.Fatalf("%v ended early: %v\n%s", args, cmd.Wait(), &printed)
		}
		printed.WriteString(lines.Text() + "\n")
	}
	pid := cmd.Process.Pid
	if group {
		pid = -pid
	}
	treetest.Must(t, syscall.Kill(pid, signal))
	_, err = io.Copy(io.Discard, stderr)
	treetest.Must(t, err)
	_ = cmd.Wait() // the state says more
	return cmd.ProcessState.String()
}

func TestInstall(t *testing.T) {
	dist := t.TempDir()
	treetest.Must(t, command{Out: dist, Platform: []string{"host"}}.release(t.Context(), io.Discard))
	tarballs, err := filepath.Glob(filepath.Join(dist, "npm", "*.tgz"))
	treetest.Must(t, err)
	launcher := tarballs[0] // the version's digit sorts before a system's name

	// The packages of other systems are installed too, and npm must pass over them.
	foreign, err := platformPackage(binary{platform: platform{"windows", "arm64"}, version: "1.0.0"})
	treetest.Must(t, err)
	treetest.Must(t, os.WriteFile(filepath.Join(dist, foreign.name), foreign.content, 0o644))
	p := install(t, append(tarballs, filepath.Join(dist, foreign.name))...)
	installed := filepath.Join(p.dir, "node_modules", host().npmName())

	p.expect(t, 0, "Set up the project", "npx", "smelt", "init")

	t.Run("build", func(t *testing.T) {
		p.expect(t, 1, "is missing", "npx", "smelt", "build", "--check")
		p.expect(t, 0, "Built", "npx", "smelt", "build")
		p.expect(t, 0, "{% schema %}", "cat", "sections/built--sections--welcome.liquid")
		p.expect(t, 2, "--a b", "npx", "smelt", "build", "--a b")
	})

	t.Run("binary", func(t *testing.T) {
		program, err := os.ReadFile(filepath.Join(installed, "smelt"))
		treetest.Must(t, err)
		info, err := buildinfo.Read(bytes.NewReader(program))
		treetest.Must(t, err)
		p.expect(t, 0, "smelt "+info.Main.Version+"\n", "npx", "smelt", "--version")
		if want := "smelt-" + packageVersion(info.Main.Version) + ".tgz"; filepath.Base(launcher) != want {
			t.Errorf("the launcher is %s, want %s", launcher, want)
		}
		clone, err := filepath.Abs("../..")
		treetest.Must(t, err)
		if git, err := os.Stat(filepath.Join(clone, ".git")); err == nil && git.IsDir() && info.Main.Version == "(devel)" {
			t.Error("the binary does not know its commit")
		}
		if bytes.Contains(program, []byte(filepath.Join(clone, "cmd/smelt/main.go"))) {
			t.Error("the binary holds the path of the clone")
		}
		for _, text := range []string{"Go " + info.GoVersion + ": LICENSE", "github.com/evanw/esbuild v", "ftoa/LICENSE_LUCENE"} {
			p.expect(t, 0, text, "cat", filepath.Join(installed, "THIRD-PARTY-NOTICES.txt"))
		}
	})

	t.Run("extension", func(t *testing.T) { testExtension(t, dist, p) })

	t.Run("signals", func(t *testing.T) {
		for _, c := range []struct {
			signal syscall.Signal
			group  bool
			want   string
		}{
			{syscall.SIGINT, false, "exit status 0"},
			{syscall.SIGINT, true, "exit status 0"},
			{syscall.SIGTERM, false, "exit status 0"},
			{syscall.SIGHUP, false, "signal: hangup"},
		} {
			if got := p.interrupt(t, c.signal, c.group, "node_modules/.bin/smelt", "dev"); got != c.want {
				t.Errorf("%v, to the group: %v: got %s, want %s", c.signal, c.group, got, c.want)
			}
		}
		// npx runs the command in a shell, and shells differ in how they then end.
		if got := p.interrupt(t, syscall.SIGINT, true, "npx", "smelt", "dev"); got != "exit status 0" && got != "signal: interrupt" && got != "exit status 130" {
			t.Errorf("Ctrl-C under npx: %s", got)
		}
	})

	t.Run("types", func(t *testing.T) {
		tsc, err := filepath.Abs("../../.ci/node/node_modules/.bin/tsc")
		treetest.Must(t, err)
		p.write(t, treetest.Model{"check.ts": `import { defineConfig } from "smelt/config";
			import { defineSchemaBlock, defineSchemaSection, type SectionSchema } from "smelt/schema";
			export { schema as starter } from "./src/sections/welcome/welcome.schema";
			const schema = defineSchemaSection({ settings: [{ type: "text", id: "title", label: "Title" }] });
			export const id: "title" = schema.settings[0].id, section: SectionSchema = schema;
			// @ts-expect-error
			defineSchemaBlock({ settings: [{ type: "text", id: "a", label: "A", min: 1 }] });
			// @ts-expect-error
			defineConfig({ minify: 1 });`})
		for _, flags := range []string{
			"--module nodenext",
			"--module esnext --moduleResolution bundler",
			"--module esnext --moduleResolution bundler src/smelt-env.d.ts",
		} {
			p.expect(t, 0, "", append([]string{tsc}, strings.Fields("--noEmit --strict --lib es2022 check.ts "+flags)...)...)
		}
	})

	t.Run("modules", func(t *testing.T) {
		const use = `console.log(defineSchemaSection("a") + defineSchemaBlock("b") + defineSettings("c") + defineConfig("d"))`
		const helpers = `{ defineSchemaSection, defineSchemaBlock, defineSettings }`
		p.expect(t, 0, "abcd", "node", "--input-type=module", "-e", `import `+helpers+` from "smelt/schema"; import { defineConfig } from "smelt/config";`+use)
		p.expect(t, 0, "abcd", "node", "-e", `const `+helpers+` = require("smelt/schema"), { defineConfig } = require("smelt/config");`+use)
	})

	t.Run("broken installations", func(t *testing.T) {
		install(t, launcher).expect(t, 1, "error: the package "+host().npmName()+", which holds", "npx", "smelt", "build")
		treetest.Must(t, os.Chmod(filepath.Join(installed, "smelt"), 0o644))
		p.expect(t, 1, "smelt cannot be run", "npx", "smelt", "build")
		treetest.Must(t, os.WriteFile(filepath.Join(installed, "package.json"), []byte(`{"version": "0.0.1"}`), 0o644))
		p.expect(t, 1, host().npmName()+" is at 0.0.1", "npx", "smelt", "build")
	})
}
