package toolchain

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
)

// releasedSum seals testdata/release. It changes at a release, and at no other time.
const releasedSum = "9477f4c491d5e60deca50ed9d104fc0e26218b8d4acea86036fa0930e688d2bb"

func TestReleasedFilesAreSealed(t *testing.T) {
	hash := sha256.New()
	for _, name := range []string{"api.txtar", "killed.txtar", "project.txtar", "surface.txt"} {
		fmt.Fprint(hash, readFile(t, released+name))
	}
	if sum := fmt.Sprintf("%x", hash.Sum(nil)); sum != releasedSum {
		t.Errorf("testdata/release records what users rely on, and was changed. Undo that, and fix the code instead.\n"+
			"Only if this is a release (see docs/contributing.md), set releasedSum to %s.", sum)
	}
}

// A surface is a set of lines, each for one thing that a user's script can rely on.
type surface map[string]bool

func (s surface) add(words ...string) { s[strings.Join(words, " ")] = true }

func TestReleasedSurface(t *testing.T) {
	now := surface{}
	now.addCommand(kong.Must(new(cli), append(commands(nil), kong.Name("smelt"))...).Model.Node, "smelt")
	now.addGenerators(t)
	now.addConfigKeys(t, t.TempDir(), "", "%s")
	now.addCodes(t)
	now.addOutputs(t)

	list := readFile(t, released+"surface.txt")
	for line := range strings.Lines(list) {
		if line = strings.TrimSpace(line); !now[line] {
			t.Errorf("released, and now missing: %s", line)
		}
		delete(now, line)
	}
	if *renew != "" && !t.Failed() {
		for _, line := range slices.Sorted(maps.Keys(now)) {
			list += line + "\n"
		}
		put(t, released, "surface.txt", list)
	}
}

func (s surface) addCommand(command *kong.Node, name string) {
	s.add("command", name)
	for _, alias := range command.Aliases {
		s.add("command", name, "alias", alias)
	}
	addValue := func(name string, v *kong.Value) {
		if v.IsBool() {
			s.add(name, "is a switch")
		} else {
			s.add(name, "takes a value")
		}
		if v.IsCumulative() {
			s.add(name, "repeats")
		}
		if !v.Required {
			s.add(name, "is optional")
		}
		for _, choice := range strings.FieldsFunc(v.Enum, func(r rune) bool { return r == ',' }) {
			s.add(name, "takes", strings.TrimSpace(choice))
		}
	}
	for i, argument := range command.Positional {
		addValue(fmt.Sprint("argument ", name, " ", i+1), argument)
	}
	for _, f := range command.Flags {
		for _, long := range append([]string{f.Name}, f.Aliases...) {
			addValue("flag "+name+" --"+long, f.Value)
		}
		if f.Short != 0 {
			s.add("flag", name, "--"+f.Name, "is also", "-"+string(f.Short))
		}
	}
	for _, child := range command.Children {
		s.addCommand(child, name+" "+child.Name)
	}
}

// addGenerators adds the built-in generators, whose flags kong does not know.
func (s surface) addGenerators(t *testing.T) {
	dir := t.TempDir()
	_, list, _ := smelt(t, "-C", dir, "generate", "--list")
	for line := range strings.Lines(list) {
		name := strings.Fields(line)[0]
		s.add("command smelt generate", name)
		_, help, _ := smelt(t, "-C", dir, "generate", name, "--help")
		for _, m := range regexp.MustCompile(`(?m)(?:^ +|, )(--?)(\[no-\])?([\w-]+)`).FindAllStringSubmatch(help, -1) {
			s.add("flag smelt generate", name, m[1]+m[3])
			s.add("flag smelt generate", name, m[1]+strings.Trim(m[2], "[]")+m[3])
		}
	}
}

// addConfigKeys adds the keys of the object that stands at %s in config, and all
// below them. It reads them from the error for a key that does not exist.
func (s surface) addConfigKeys(t *testing.T, dir, path, config string) {
	put(t, dir, "smelt.config.json", fmt.Sprintf(config, `{"zzzzzzzzzzzz": 0, "path": "a"}`))
	_, _, stderr := smelt(t, "-C", dir, "config")
	m := regexp.MustCompile("no key `z+`(?s:.*?)Its keys are (.*)\\.").FindStringSubmatch(stderr)
	if m == nil {
		return
	}
	for key := range strings.SplitSeq(m[1], ", ") {
		s.add("config", path+key)
		for step, value := range map[string]string{".": "%s", "[].": "[%s]", ".*.": `{"a": %s}`} {
			s.addConfigKeys(t, dir, path+key+step, fmt.Sprintf(config, `{"`+key+`": `+value+`}`))
		}
	}
}

// addCodes adds the diagnostic codes, in whichever internal package they are.
func (s surface) addCodes(t *testing.T) {
	const root = "../../internal/"
	declaration := regexp.MustCompile(`\bCode(?: =|:) +"([a-z-]+)"`)
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			for _, m := range declaration.FindAllStringSubmatch(readFile(t, root+name), -1) {
				s.add("code", m[1])
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// addOutputs runs commands that between them print every JSON field.
func (s surface) addOutputs(t *testing.T) {
	dir := unpack(t, released+"project.txtar")
	ask := func(line string) {
		args := strings.Fields(line)
		_, stdout, stderr := smelt(t, append([]string{"-C", dir, args[0], "--json"}, args[1:]...)...)
		var value any
		if err := json.Unmarshal([]byte(stdout), &value); err != nil {
			t.Fatalf("smelt %s: %v\n%s", line, err, stderr)
		}
		s.addFields("json "+args[0]+" $", value)
	}
	put(t, dir, "src/components/misnamed/other.liquid", "")
	put(t, dir, "snippets/built--components--gone.liquid", "")
	put(t, dir, "snippets/chosen-a.liquid", "")
	put(t, dir, "templates/page.liquid", "{% capture name %}chosen-{{ page.handle }}{% endcapture %}{% include name %}")
	for _, line := range []string{
		"list", "config", "types", "init --dry-run --git", "generate --list", "generate section news",
		"move sections/hero sections/banner", "import --dry-run",
	} {
		ask(line)
	}
	put(t, dir, "src/components/extra/extra.liquid", "{% render '@/sections/news' %}")
	ask("build")
	put(t, dir, "src/components/extra/extra.liquid", "{% render '@/components/nothing' %}")
	ask("build")
}

// addFields adds each field's path and type, and the values that scripts compare with.
func (s surface) addFields(path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, field := range value {
			s.addFields(path+"."+key, field)
		}
	case []any:
		s.add(path, "list")
		for _, item := range value {
			s.addFields(path+"[]", item)
		}
	case float64:
		s.add(path, "number")
	case bool:
		s.add(path, "boolean")
	case string:
		s.add(path, "string")
		if slices.Contains([]string{"kind", "severity", "slot"}, path[strings.LastIndex(path, ".")+1:]) {
			s.add(path, "=", value)
		}
	}
}
