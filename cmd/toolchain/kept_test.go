package toolchain

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/engine/treetest"
)

const (
	teaFile   = "sections/tea.liquid"
	teaSource = "src/sections/tea/tea.liquid"
	teaName   = "src/sections/tea/tea.name"
	teaFlat   = "<p>tea</p>\n{% render 'cup' with product %}\n<hr>\n{% stylesheet %}p { top: 0 }{% endstylesheet %}\n" +
		"{% javascript %}console.log('tea');{% endjavascript %}\n" +
		`{% schema %}{ "name": "Tea", "blocks": [{ "type": "_leaf" }], "presets": [{ "name": "Tea" }] }{% endschema %}` + "\n"
	teaPage = `{"sections": {"a": {"type": "tea", "blocks": {"b": {"type": "_leaf"}}, "block_order": ["b"]}}, "order": ["a"]}`
)

// flatTheme has a section and a snippet that share the name cup.
func flatTheme() treetest.Model {
	return treetest.Model{
		"layout/theme.liquid":  "{{ content_for_header }}{{ content_for_layout }}",
		"templates/index.json": teaPage,
		teaFile:                teaFlat,
		"sections/cup.liquid":  `{% schema %}{ "name": "Cup", "blocks": [{ "type": "text", "name": "Text" }], "presets": [{ "name": "Cup" }] }{% endschema %}`,
		"blocks/_leaf.liquid":  `<i></i>{% schema %}{ "name": "Leaf" }{% endschema %}`,
		"blocks/text.liquid":   `<b></b>{% schema %}{ "name": "Text" }{% endschema %}`,
		"snippets/cup.liquid":  "{% doc %}\n@example\n{% render 'cup' %}\n{% enddoc %}{{ cup.title }}\n",
	}
}

func importedShop(t *testing.T, flags ...string) shop {
	s := shop{t, t.TempDir()}
	s.put(flatTheme())
	s.run(0, append([]string{"import"}, flags...)...)
	return s
}

func keptShop(t *testing.T) shop { return importedShop(t, "--keep-names") }

func (s shop) remove(name string) { treetest.Must(s, os.RemoveAll(filepath.Join(s.dir, name))) }

func (s shop) files() treetest.Model { return treetest.Read(s, os.DirFS(s.dir)) }

func (s shop) lacks(text, part string) {
	s.Helper()
	if strings.Contains(text, part) {
		s.Errorf("%q is in:\n%s", part, text)
	}
}

func TestKeptNamesChangeNothingThatTheStoreKnows(t *testing.T) {
	s := shop{t, t.TempDir()}
	others := treetest.Model{
		"assets/cart.js":       `fetch("/?section_id=tea");`,
		"templates/404.liquid": "{% assign n = 'cup' %}{% include n %}{% render 'cup' for list %}",
		"templates/index.json": teaPage,
	}
	s.put(flatTheme())
	s.put(others)
	s.has(s.run(0, "import", "--dry-run"), "`smelt import --keep-names` is safer")
	s.has(s.run(0, "import", "--keep-names"), "5 files, with 0 left")
	for name, content := range others {
		s.holds(name, content)
	}
	s.has(s.read(teaSource), "'@/components/cup' with product %}")
	s.has(s.read(teaFile), "'cup' with product %}", `"type": "_leaf"`)
	s.has(s.read("snippets/cup.liquid"), "{% render 'cup' %}")
	s.has(s.run(0, "import", "--keep-names"), "0 files")
	s.run(0, "build", "--check", "--strict")
}

func TestAKeptNameAsPeopleSaveIt(t *testing.T) {
	s := keptShop(t)
	for _, text := range []string{"tea", "\ufefftea\r\n", " tea.liquid \n\n", "\xff\xfet\x00e\x00a\x00"} {
		s.put(treetest.Model{teaName: text})
		s.run(0, "build", "--check")
	}
	for _, text := range []string{"../tea", "sections/tea", "tea\ncup", `"tea"`, "te\u200ba", ".tea", "built--shared"} {
		s.put(treetest.Model{teaName: text})
		s.has(s.run(1, "build"), "tea.name:1:1", "cannot be the name")
	}
}

func TestTwoClaimsOnAName(t *testing.T) {
	s := keptShop(t)
	s.put(treetest.Model{teaName: "cup"})
	s.has(s.run(1, "build"), "src/sections/cup and src/sections/tea would both be built as sections/cup.liquid", teaName)
	s.put(treetest.Model{teaName: "Cup"})
	s.has(s.run(1, "build"), "sections/cup.liquid and sections/Cup.liquid", teaName)
	s.put(treetest.Model{teaName: "Mine", "sections/mine.liquid": "by hand"})
	s.has(s.run(1, "build"), "sections/Mine.liquid and the hand-written sections/mine.liquid")
	s.put(treetest.Model{teaName: "mine"})
	s.has(s.run(1, "build", "--no-validate"), "sections/mine.liquid: error")
	s.holds("sections/mine.liquid", "by hand")
}

func TestOnlySmeltsOwnFileGoesWithAKeptName(t *testing.T) {
	s := keptShop(t)
	winter := s.read(teaFile)
	s.put(treetest.Model{"sections/winter-tea.liquid": winter, "snippets/tea.liquid": winter, teaName: "brew"})
	s.run(0, "build", "components/cup")
	s.holds(teaFile, winter)
	s.has(s.run(0, "build"), "templates/index.json")
	s.holds(teaFile, "")
	s.has(s.read("sections/brew.liquid"), "<p>tea")
	s.edit("sections/brew.liquid", "<p>tea", "<p>by hand")
	s.remove(teaName)
	s.has(s.read(copyPath.FindString(s.run(0, "build"))), "<p>by hand")
	s.holds("sections/brew.liquid", "")
	s.has(s.read("sections/built--sections--tea.liquid"), "<p>tea")
	s.holds("sections/winter-tea.liquid", winter)
	s.holds("snippets/tea.liquid", winter)

	s.run(0, "import", "--keep-names", "sections/winter-tea.liquid")
	s.lacks(s.read("src/sections/winter-tea/winter-tea.liquid"), "Built by Smelt")
}

func TestAKeptNameInALayer(t *testing.T) {
	base, s := keptShop(t), shop{t, t.TempDir()}
	s.put(treetest.Model{teaSource: "<p>ours</p>{% render '@/components/cup' for list %}"})
	s.run(0, "build", "--layer", base.dir)
	s.has(s.read(teaFile), "<p>ours</p>{% render 'cup' for list %}")
	s.put(treetest.Model{"src/components/cup/cup.name": "\n"})
	s.run(0, "build", "--layer", base.dir)
	s.has(s.read(teaFile), "'built--components--cup' for list as cup")
	s.holds("snippets/cup.liquid", "")
}

func TestKeptFilesWithoutTheirSourcesStay(t *testing.T) {
	s := keptShop(t)
	s.put(treetest.Model{"snippets/mine.liquid": "by hand"})
	for _, gone := range []string{"src", "smelt.config.ts"} {
		s.remove(gone)
		before := s.files()
		s.has(s.run(1, "build"), "no-sources")
		s.has(s.run(1, "import", "--keep-names"), "no component to build it from")
		before.Expect(t, os.DirFS(s.dir))
	}
}

func TestCheckAndGenerateUnderKeptNames(t *testing.T) {
	s := keptShop(t)
	s.remove("smelt.config.ts")
	s.remove("src/smelt-env.d.ts")
	s.put(treetest.Model{"src/components/cup/cup.liquid": "{{ cup.title | upcas }}"})
	s.has(s.run(1, "check", "snippets/cup.liquid"), "src/components/cup/cup.liquid:1:")
	before := s.files()
	s.run(1, "generate", "section", "tea")
	before.Expect(t, os.DirFS(s.dir))
}

func TestAMoveKeepsOrPinsAName(t *testing.T) {
	s := keptShop(t)
	s.lacks(s.run(0, "move", "sections/tea", "sections/home/brew"), "live store")
	s.run(0, "move", "components/cup", "components/mug")
	s.run(0, "move", "blocks/_leaf", "sections/home/brew/blocks/leaf")
	s.holds("templates/index.json", teaPage)
	s.has(s.read(teaFile), "src/sections/home/brew/brew.liquid", "'cup' with product as cup", `"type": "_leaf"`)

	s = importedShop(t)
	s.run(0, "move", "components/cup", "components/mug")
	s.has(s.read("src/components/mug/mug.liquid"), "{% render '@/components/mug' %}")
	s.run(0, "move", "blocks/_leaf", "sections/tea/blocks/leaf")
	page := s.read("templates/index.json")
	s.run(0, "move", "sections/tea", "sections/brew", "--keep-name")
	s.holds("templates/index.json", page)
	s.holds("src/sections/brew/brew.name", "built--sections--tea\n")
	s.holds("src/sections/brew/blocks/leaf/leaf.name", "_built--sections--tea--blocks--leaf\n")
	s.run(0, "build", "--check", "--strict")
}

func TestAnEditOfAKeptFileGoesBack(t *testing.T) {
	s := keptShop(t)
	s.run(0, "move", "components/cup", "components/mug")
	s.put(treetest.Model{"snippets/tea.liquid": "by hand"})
	const added = "{% render 'tea' %}{% include 'cup' with shop %}"
	s.edit(teaFile, "<hr>", added)
	s.has(s.run(0, "build"), "was edited")
	s.run(0, "import", teaFile)
	s.has(s.read(teaSource), "{% render 'tea' %}{% include '@/components/mug' with shop as cup %}")
	s.run(0, "build", "--check", "--strict")
}

func TestAKeptFileInAConflictIsBuiltAgain(t *testing.T) {
	s := keptShop(t)
	built := s.read(teaFile)
	s.put(treetest.Model{teaFile: "<<<<<<< HEAD\n" + built + "=======\ntheirs\n>>>>>>> vendor\n"})
	s.has(s.read(copyPath.FindString(s.run(0, "build"))), "theirs")
	s.holds(teaFile, built)
}

func TestAPulledFlatFileGoesIntoEachSlot(t *testing.T) {
	s := keptShop(t)
	pulled := strings.NewReplacer("<p>tea", "<p>new", "top: 0", "top: 1px", "'tea'", "'new'", `"Tea"`, `"New"`).Replace(teaFlat)
	const css = "/* caf\xe9 */"
	s.put(treetest.Model{teaFile: pulled, "src/sections/tea/tea.css": css})
	before := s.files()
	s.has(s.run(1, "build"), "`smelt import sections/tea.liquid`")
	s.has(s.run(1, "import"), "`smelt import sections/tea.liquid`")
	s.has(s.run(0, "import", teaFile, "--dry-run"), "would replace this")
	before.Expect(t, os.DirFS(s.dir))

	s.lacks(s.run(0, "import", teaFile), "--keep-names")
	s.has(s.read(teaSource), "<p>new", "'@/components/cup'")
	s.has(s.read(teaFile), "<p>new", "top: 1px", `"new"`, `"New"`)
	copies := ""
	for _, content := range treetest.Read(t, os.DirFS(filepath.Join(s.dir, ".smelt/edits"))) {
		copies += content
	}
	s.has(copies, pulled, before[teaSource], css, before["src/sections/tea/tea.js"], before["src/sections/tea/tea.schema.ts"])
	s.run(0, "build", "--check", "--strict")
}

func TestAPulledFlatFileLeavesCompiledSources(t *testing.T) {
	s := keptShop(t)
	own := treetest.Model{"src/sections/tea/tea.ts": "const n: number = 1; console.log(n);", "src/sections/tea/tea.css": `@import "./more.css";`, "src/sections/tea/more.css": "a{top:0}"}
	s.remove("src/sections/tea/tea.js")
	s.put(own)
	s.put(treetest.Model{teaFile: teaFlat})
	out := s.run(0, "import", teaFile)
	s.has(out, "tea.ts: warning", "tea.css: warning")
	s.lacks(out, "replaced")
	s.holds(copyPath.FindString(out), teaFlat)
	for name, content := range own {
		s.holds(name, content)
	}
}

func TestLinesBeforeTheBannerGoIntoTheSource(t *testing.T) {
	s := keptShop(t)
	markup := s.read(teaSource)
	s.put(treetest.Model{teaFile: "<!-- app -->\n" + s.read(teaFile)})
	s.run(1, "build")
	s.run(0, "import", teaFile)
	s.holds(teaSource, "<!-- app -->\n"+markup)
}

func TestImportingAgainRepairsPulledTemplates(t *testing.T) {
	s := importedShop(t)
	const local = `{"sections": {"a": {"type": "cup", "blocks": {"b": {"type": "text"}}, "block_order": ["b"]}}, "order": ["a"]}`
	s.put(treetest.Model{"templates/page.json": teaPage, "templates/blog.json": local})
	s.has(s.run(0, "import"), "templates/blog.json", "templates/page.json")
	s.holds("templates/page.json", s.read("templates/index.json"))
	s.holds("templates/blog.json", strings.Replace(local, "cup", "built--sections--cup", 1))
}

func TestARepairLeavesANameWhoseFileIsThere(t *testing.T) {
	s := importedShop(t)
	s.put(treetest.Model{"templates/page.json": teaPage, teaFile: teaFlat})
	s.has(s.run(0, "import"), "Left in place: ", "has its name")
	s.has(s.read("templates/page.json"), `"type": "tea"`)
	s.has(s.read(teaFile), "<p>tea</p>", "'built--components--cup' with product as cup")
}

func TestAPulledFileKeepsACopyOfASourceTooLargeToRead(t *testing.T) {
	s := keptShop(t)
	s.put(treetest.Model{teaFile: teaFlat, "src/sections/tea/tea.css": strings.Repeat("x", source.MaxSize+1)})
	s.run(0, "import", teaFile)
	if copies, _ := filepath.Glob(filepath.Join(s.dir, ".smelt/edits/*/src/sections/tea/tea.css")); len(copies) != 1 {
		t.Errorf("copies: %v", copies)
	}
}

func TestAFixGoesToTheSourceOfAKeptFile(t *testing.T) {
	s := keptShop(t)
	s.edit(teaSource, "<hr>", "{{ shop.name | upcase | }}")
	s.run(0, "build")
	before := s.read(teaSource)
	s.has(s.run(0, "check", "--fix"), "fixed")
	if s.read(teaSource) == before {
		t.Errorf("nothing was fixed in %s", before)
	}
	s.run(0, "build", "--check", "--strict")
}

func TestAKeptFileOutsideTheThemeIsNoBuiltFile(t *testing.T) {
	s := keptShop(t)
	s.put(treetest.Model{"backup/" + teaFile: s.read(teaFile)})
	s.has(s.run(1, "import", "backup/"+teaFile), "is not a hand-written section")
}
