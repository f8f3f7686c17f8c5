package toolchain

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag/console"
)

// The manual's code blocks are tested by the words after their opening fence:
//
//	go FILE      its lines stand in that file of the repository, which tests compile
//	LANG FILE    is written to that file of an empty project, one for each page;
//	             a config must load
//	console      its "$ smelt" lines run in that project, and print the other lines
//
// A command fails the test unless it succeeds or its shown output has an error.
var fence = regexp.MustCompile("(?ms)^```(\\w+) ?(.*?)\n(.*?)^```$")

func pages(t *testing.T) map[string]string {
	t.Helper()
	names, _ := filepath.Glob("../../docs/*.md")
	texts := map[string]string{}
	for _, name := range append(names, "../../README.md") {
		texts[name] = readFile(t, name)
	}
	return texts
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func put(t testing.TB, dir, name, content string) {
	t.Helper()
	name = filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestManualExamples(t *testing.T) {
	for page, text := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			project := t.TempDir()
			for _, block := range fence.FindAllStringSubmatch(text, -1) {
				switch language, file, code := block[1], block[2], block[3]; {
				case language == "go" && file == "":
					t.Errorf("Go code that no file compiles:\n%s", code)
				case language == "go":
					inOrder(t, readFile(t, "../../"+file), code)
				case language == "console":
					runSession(t, project, code)
				case file != "":
					if put(t, project, file, code); strings.HasPrefix(file, "smelt.config.") {
						runSession(t, project, "$ smelt config")
					}
				}
			}
		})
	}
}

func runSession(t *testing.T, project, session string) {
	t.Helper()
	for _, step := range strings.Split("\n"+session, "\n$ ")[1:] {
		line, shown, _ := strings.Cut(step, "\n")
		line, _, _ = strings.Cut(line, " #")
		args := strings.Fields(line)
		code, stdout, stderr := smelt(t, append([]string{"-C", project}, args[1:]...)...)
		if args[0] != "smelt" || (code != console.ExitOK) != strings.Contains(shown, "error:") {
			t.Fatalf("%s: exit %d\n%s", line, code, stderr)
		}
		took := regexp.MustCompile(` in [\d.]+m?s`)
		inOrder(t, took.ReplaceAllString(stdout+stderr, ""), took.ReplaceAllString(shown, ""))
	}
}

// inOrder checks that whole has the excerpt's lines, apart from their indentation.
func inOrder(t *testing.T, whole, excerpt string) {
	t.Helper()
	rest := whole
	for line := range strings.Lines(excerpt) {
		line = strings.TrimSpace(line)
		if _, after, found := strings.Cut(rest, line); found {
			rest = after
		} else if line != "…" {
			t.Errorf("the manual shows %q, which is not in:\n%s", line, whole)
			return
		}
	}
}

// TestManualFlags checks the commands that the manual shows and no test can run, and
// that the pages on the command line name no flag that it lacks.
func TestManualFlags(t *testing.T) {
	help := map[string]string{}
	for _, command := range strings.Fields("init generate g build check dev import move list config types completion lsp") {
		_, help[command], _ = smelt(t, command, "--help")
		help[""] += help[command]
	}
	shown, flag := regexp.MustCompile("(?m)(?:^|`)(?:smelt ([a-z]+)([^`\n]*)|(--[a-z][a-z-]*)[ `])"), regexp.MustCompile(`--[a-z-]+`)
	for page, text := range pages(t) {
		ownFlags := !slices.Contains([]string{"installation.md", "generators.md", "checking.md"}, filepath.Base(page))
		for _, m := range shown.FindAllStringSubmatch(text, -1) {
			if help[m[1]] == "" {
				t.Errorf("%s: there is no command %s", page, m[1])
			}
			for _, name := range flag.FindAllString(m[2]+m[3], -1) {
				known := strings.Contains(help[m[1]], name+" ") || strings.Contains(help[m[1]], name+"=")
				if !known && (m[1] != "" || ownFlags) {
					t.Errorf("%s: smelt %s has no flag %s", page, m[1], name)
				}
			}
		}
	}
}

func TestManualLinks(t *testing.T) {
	link, punctuation := regexp.MustCompile(`\]\(([^):#]*)#?([^):]*)\)`), regexp.MustCompile(`[^\w\n #-]`)
	for page, text := range pages(t) {
		for _, m := range link.FindAllStringSubmatch(fence.ReplaceAllString(text, ""), -1) {
			target := page
			if m[1] != "" {
				target = filepath.Join(filepath.Dir(page), m[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if m[2] != "" && !strings.Contains(strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(readFile(t, target)), ""), " ", "-"), "#-"+m[2]+"\n") {
				t.Errorf("%s: %s has no heading #%s", page, m[1], m[2])
			}
		}
	}
}
