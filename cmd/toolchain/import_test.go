package toolchain

import (
	"encoding/json"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag/console"
	"github.com/smelt/smelt/internal/refactor/adopt"
)

func TestWhatImportLeaves(t *testing.T) {
	const preset = `{% schema %}{"name": "A", "presets": [{"name": "A"}]}{% endschema %}`
	type files = map[string]string
	for name, c := range map[string]struct {
		files files
		// left maps each file that must stay to a part of its reason.
		left files
	}{
		"query":       {files{"sections/a.liquid": preset, "sections/b.liquid": preset, "sections/c.liquid": preset, "assets/x.js": "u + '?sections=a,b'"}, files{"sections/a.liquid": "API", "sections/b.liquid": "API"}},
		"bare string": {files{"sections/a.liquid": preset, "sections/b.liquid": preset, "assets/x.js": "get(`?section_id=${x}`, 'a'); el.closest('b') // 'b'"}, files{"sections/a.liquid": "a script has its name"}},
		"no API":      {files{"sections/a.liquid": preset, "assets/x.js": "f('a')"}, nil},
		"selector":    {files{"sections/a.liquid": preset, "sections/a-b.liquid": preset, "assets/x.css": "#shopify-section-a-b {}"}, files{"sections/a-b.liquid": "id of its element"}},
		"derived id":  {files{"sections/a.liquid": `<p id="Cart-{{ section.id }}">`, "layout/theme.liquid": "{% section 'a' %}", "assets/x.css": "#Cart-a {}"}, files{"sections/a.liquid": "section.id"}},
		"compared id": {files{"sections/a.liquid": preset, "snippets/s.liquid": "{% case section.id %}{% when 'a' %}{% endcase %}"}, files{"sections/a.liquid": "section's id"}},
		"unreachable": {files{"sections/a.liquid": ""}, files{"sections/a.liquid": "nothing in the theme refers to it"}},
		"special":     {files{"sections/apps.liquid": preset, "blocks/ai_gen_block_1.liquid": ""}, files{"sections/apps.liquid": "Shopify", "blocks/ai_gen_block_1.liquid": "editor"}},
		"locales":     {files{"sections/a.liquid": `{% schema %}{"locales": {}}{% endschema %}`}, files{"sections/a.liquid": "translations"}},
		"prefix":      {files{"layout/theme.liquid": "{% capture n %}icon-{{ x }}{% endcapture %}{% include n %}", "snippets/icon-a.liquid": "", "snippets/b.liquid": ""}, files{"snippets/icon-a.liquid": "include n"}},
		"any snippet": {files{"layout/theme.liquid": "{% include page.handle %}", "snippets/b.liquid": ""}, files{"snippets/b.liquid": "run time"}},
		"passed name": {files{"layout/theme.liquid": "{% include 's', n: 'a' %}", "snippets/s.liquid": "{% include n %}", "snippets/a.liquid": ""}, files{"snippets/a.liquid": "run time"}},
		"app block":   {files{"snippets/s.liquid": "{% for b in section.blocks %}{% render b %}{% endfor %}"}, nil},
		"setting": {files{"snippets/a.liquid": "", "snippets/b.liquid": "", "sections/s.liquid": `{% include section.settings.icon %}{% schema %}{"name": "S", "presets": [{"name": "S"}],
			"settings": [{"type": "select", "id": "icon", "label": "I", "options": [{"value": "a", "label": "A"}]}]}{% endschema %}`}, files{"snippets/a.liquid": "run time"}},
		"compared type":         {files{"blocks/a.liquid": "", "blocks/b.liquid": "", "snippets/s.liquid": "{{ section.blocks | where: 'type', 'a' | size }}"}, files{"blocks/a.liquid": "block.type"}},
		"printed type":          {files{"blocks/a.liquid": "{% render 's' %}", "blocks/b.liquid": "", "snippets/s.liquid": `<p class="{{ block.type }}">`}, files{"blocks/a.liquid": "block.type"}},
		"liquid setting":        {files{"snippets/a.liquid": "", "templates/index.json": `{"sections": {"x": {"settings": {"code": "{% render 'a' %}"}}}}`}, files{"snippets/a.liquid": "Liquid setting"}},
		"broken JSON":           {files{"sections/a.liquid": preset, "sections/b.liquid": preset, "templates/index.json": `{"sections": {"x": {"type": "a"`}, files{"sections/a.liquid": "not valid JSON"}},
		"list":                  {files{"layout/theme.liquid": "{% assign tags = x | split: ',' %}{% include 'tags' %}", "snippets/tags.liquid": ""}, files{"snippets/tags.liquid": "variable"}},
		"captured":              {files{"layout/theme.liquid": "{% capture x %}{% render 'a' %}{% endcapture %}", "snippets/a.liquid": "1{%- stylesheet %}a{}{% endstylesheet -%}\n"}, files{"snippets/a.liquid": "captured"}},
		"custom CSS":            {files{"sections/a.liquid": preset, "config/settings_data.json": `{"current": {"css": ["#shopify-section-a {}"]}}`}, files{"sections/a.liquid": "id of its element"}},
		"form field":            {files{"sections/a.liquid": preset, "sections/b.liquid": preset, "sections/c.liquid": preset, "snippets/s.liquid": `<input name="sections" value="a,b"><input value="c" name="q">`}, files{"sections/a.liquid": "API", "sections/b.liquid": "API"}},
		"inline scripts":        {files{"sections/a.liquid": preset, "sections/b.liquid": preset, "snippets/s.liquid": "<p onclick=\"f('b')\">{%javascript%}get(`#shopify-section-${x}`, 'a'){%endjavascript%}"}, files{"sections/a.liquid": "a script", "sections/b.liquid": "a script"}},
		"id in a script":        {files{"sections/a.liquid": preset, "assets/x.js": "e.detail.sectionId === 'a'"}, files{"sections/a.liquid": "id of its element"}},
		"plain id":              {files{"sections/a.liquid": `<p id="{{ section.id }}">`, "sections/b.liquid": "", "layout/theme.liquid": "{% section 'a' %}{% section 'b' %}", "assets/x.css": "p#a, #b {}"}, files{"sections/a.liquid": "section.id"}},
		"id in a variable":      {files{"sections/a.liquid": `{% assign n = section.id %}<p id="Cart-{{ n | escape }}">`, "layout/theme.liquid": "{% section 'a' %}", "assets/x.css": "#Cart-a {}"}, files{"sections/a.liquid": "section.id"}},
		"setting default":       {files{"snippets/a.liquid": "", "config/settings_schema.json": `[{"name": "N", "settings": [{"type": "liquid", "id": "l", "label": "L", "default": "{% render 'a' %}"}]}]`}, files{"snippets/a.liquid": "Liquid setting"}},
		"computed in a setting": {files{"snippets/a.liquid": "", "snippets/n.liquid": "", "templates/index.json": `{"sections": {"x": {"settings": {"code": "{% assign n = 'a' %}{% include n %}"}}}}`}, files{"snippets/a.liquid": "run time"}},
		"fallback name":         {files{"layout/theme.liquid": "{% include 's', n: 'a' %}", "snippets/s.liquid": "{% unless n %}{% assign n = 'b' %}{% endunless %}{% include n %}", "snippets/a.liquid": "", "snippets/b.liquid": ""}, files{"snippets/a.liquid": "run time", "snippets/b.liquid": "run time"}},
		"shared scope":          {files{"layout/theme.liquid": "{% assign n = 'x' %}{% include 's' %}{% include n %}", "snippets/s.liquid": "{% assign n = 'a' %}", "snippets/a.liquid": ""}, files{"snippets/a.liquid": "run time"}},
		"split list":            {files{"layout/theme.liquid": "{% assign all = 'a x' | split: ' ' %}{% for n in all %}{% include n %}{% endfor %}", "snippets/a.liquid": "", "snippets/b.liquid": ""}, files{"snippets/a.liquid": "run time"}},
		"passed block":          {files{"blocks/a.liquid": "{% render 's', item: block %}", "blocks/b.liquid": "", "snippets/s.liquid": "{{ item.type }}"}, files{"blocks/a.liquid": "block.type"}},
		"list of blocks":        {files{"blocks/a.liquid": "", "snippets/s.liquid": "{% assign all = section.blocks %}{{ all | where: 'type', 'a' | size }}"}, files{"blocks/a.liquid": "block.type"}},
		"contained type":        {files{"blocks/a.liquid": "", "blocks/c.liquid": "", "snippets/s.liquid": "{% if 'a,x' contains block.type %}{% endif %}"}, files{"blocks/a.liquid": "block.type"}},
		"plural":                {files{"layout/theme.liquid": "{% assign tags = product.tags %}{% assign price = product.price %}{% include 'tags' %}{% include 'price' %}", "snippets/tags.liquid": "", "snippets/price.liquid": ""}, files{"snippets/tags.liquid": "variable"}},
		"hidden argument":       {files{"layout/theme.liquid": "{% include 'icon', icon: 'x' %}", "snippets/icon.liquid": "{{ icon }}"}, files{"snippets/icon.liquid": "variable"}},
		"bundling": {files{
			"snippets/this.liquid": "{% javascript %}if (x) { this.y = 1 }{% endjavascript %}", "snippets/glob.liquid": "{% javascript %}import('./' + x + '.js'){% endjavascript %}",
			"snippets/env.liquid": "{% javascript %}f(process.env.NODE_ENV){% endjavascript %}", "snippets/return.liquid": "{% javascript %}if (x) return; f(){% endjavascript %}",
		}, files{"snippets/this.liquid": "`this`", "snippets/glob.liquid": "relative path", "snippets/env.liquid": "process.env"}},
		"notice": {files{
			"snippets/a.liquid": "{% comment %}\n  This snippet is automatically generated by a tool.\n{% endcomment %}", "snippets/b.liquid": "{% # Auto-generated by an app %}",
			"snippets/c.liquid": "{% liquid\n # Don't modify this file\n assign a = 1 %}", "snippets/d.liquid": "{% assign a = 1 %}<!-- GENERATED CODE, DO NOT EDIT -->",
			"snippets/e.liquid": "{%- comment -%} This file will be overwritten." + strings.Repeat(" a", 900) + "{% endcomment %}",
		}, files{"snippets/a.liquid": "comment", "snippets/b.liquid": "comment", "snippets/c.liquid": "comment", "snippets/d.liquid": "comment", "snippets/e.liquid": "comment"}},
		"no notice": {files{
			"snippets/a.liquid": "{% # a %}<p>This section is generated from your orders.</p>", "snippets/b.liquid": "{% doc %}@param [id] - Auto-generated if blank{% enddoc %}",
			"snippets/c.liquid": "<!-- Generated by an icon editor --><svg/>", "snippets/d.liquid": strings.Repeat("a ", 900) + "{% # Do not edit this block %}",
			"snippets/e.liquid": "{% # a %}<p>Do not edit this file</p>{% # b %}",
			"sections/a.liquid": preset, "templates/index.json": `/* This file is auto-generated. */ {"sections": {"a": {"type": "a"}}}`,
		}, nil},
		"named by a generated file": {files{"layout/app.liquid": "{% # Auto-generated by an app %}{% render 'a' %}", "snippets/a.liquid": "", "snippets/b.liquid": ""}, files{"snippets/a.liquid": "a file that another tool generates"}},
		"Vite's defaults": {files{
			"package.json":             `{"devDependencies": {"vite-plugin-shopify": "4", "vite-plugin-shopify-import-maps": "0"}}`,
			"snippets/vite-tag.liquid": "", "snippets/importmap.liquid": "", "snippets/map.liquid": `<script type="importmap">{}</script>`, "snippets/a.liquid": "",
		}, files{"snippets/vite-tag.liquid": "another tool", "snippets/importmap.liquid": "another tool", "snippets/map.liquid": "another tool"}},
		"no Vite": {files{"snippets/vite-tag.liquid": "", "snippets/importmap.liquid": `<script type="importmap">{}</script>`}, nil},
		"tools' configs": {files{
			"vite.config.ts": "plugin({ snippetFile: 'a.liquid' }) // 'd.liquid'", ".config/webpack/common.js": "f(`${theme}/snippets/b.liquid`, 'layout/d.liquid')",
			"package.json":      `{"scripts": {"css": "css --out=./snippets/c.css.liquid && x"}}`,
			"snippets/a.liquid": "", "snippets/b.liquid": "", "snippets/c.css.liquid": "", "snippets/d.liquid": "",
		}, files{"snippets/a.liquid": "another tool", "snippets/b.liquid": "another tool", "snippets/c.css.liquid": "another tool"}},
		"ignored by git": {files{
			".gitignore": "x-*\r\n!x-b.liquid\r\n/blocks/\r\nc.liquid/\r\n", "snippets/x-a.liquid": "", "snippets/x-b.liquid": "", "snippets/c.liquid": "", "blocks/a.liquid": "",
		}, files{"snippets/x-a.liquid": "git ignores", "blocks/a.liquid": "git ignores"}},
		"script sources": {files{
			"sections/a.liquid": preset, "sections/b.liquid": preset, "sections/c.liquid": preset, "sections/d.liquid": preset,
			"frontend/cart/a.ts": "get('?section_id=a')", "frontend/B.vue": "<script>get('b')</script>", "styles/c.scss": "#shopify-section-c {}",
			".gitignore": "dist\nfrontend/**\n!frontend/cart\n!*.ts\n!*.vue", "frontend/.gitignore": "/out/", "vite.config.js": "f('d')",
			"frontend/out/x.js": "f('d')", "styles/dist/x.js": "f('d')", "node_modules/x/x.js": "f('d')", "vendor/x.js": "f('d')", ".cache/x.js": "f('d')",
		}, files{"sections/a.liquid": "API", "sections/b.liquid": "API", "sections/c.liquid": "id of its element"}},
		"no variable name": {files{
			"layout/theme.liquid": "{% render '1a' with x %}{% render '2a' with x %}{% include '3a' for x %}{% render '4a' %}",
			"snippets/1a.liquid":  "{{ 1a }}", "snippets/2a.liquid": "", "snippets/3a.liquid": "{% include 'b' %}", "snippets/b.liquid": "{{ 2a }}{{ 3a }}", "snippets/4a.liquid": "{{ 4a }}",
		}, files{"snippets/1a.liquid": "cannot spell", "snippets/3a.liquid": "cannot spell"}},
		"part of an id": {files{"sections/a.liquid": "", "layout/theme.liquid": "{% section 'a' %}", "snippets/s.liquid": "{% if 'a b' contains section.id %}{% endif %}"}, files{"sections/a.liquid": "section's id"}},
		"in the way":    {files{"snippets/a.liquid": "", "src/components/a": ""}, files{"snippets/a.liquid": "in the way"}},
		"joining tag": {files{
			"snippets/a.liquid": "a\n{%- stylesheet %}a{}{% endstylesheet -%}\nb", "snippets/b.liquid": "a\n{%- stylesheet %}a{}{% endstylesheet %}\nb",
			"snippets/d.liquid": "{{ a -}}\n{% stylesheet %}a{}{% endstylesheet %}\n<div>", "snippets/c.liquid": "{{ a -}}\n{%- stylesheet %}a{}{% endstylesheet -%}\nb",
		}, files{"snippets/a.liquid": "white space"}},
		"odd files": {files{
			"snippets/scss.liquid": "{% stylesheet 'scss' %}{% endstylesheet %}", "snippets/css.liquid": "{% stylesheet %}a{top:{{ x }}}{% endstylesheet %}",
			"snippets/umd.liquid": "{% javascript %}f(typeof module){% endjavascript %}", "snippets/syntax.liquid": "{% javascript %}({% endjavascript %}",
			"snippets/idle.liquid": "{% javascript %}// later{% endjavascript %}", "snippets/latin.liquid": "caf\xe9", "snippets/open.liquid": "{% raw %}",
			"blocks/long.liquid": `{% schema %}{"name": "A name that is much too long"}{% endschema %}`, "snippets/#1.liquid": "", "snippets/fine.liquid": "",
		}, files{
			"snippets/scss.liquid": "'scss'", "snippets/css.liquid": "holds Liquid", "snippets/umd.liquid": "`module`", "snippets/syntax.liquid": "would not build",
			"snippets/idle.liquid": "drop its script", "snippets/latin.liquid": "not UTF-8", "snippets/open.liquid": "would not build",
			"blocks/long.liquid": "would not build", "snippets/#1.liquid": "its name",
		}},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			for name, content := range c.files {
				put(t, dir, name, content)
			}
			code, stdout, _ := smelt(t, "-C", dir, "import", "--json")
			var outcome adopt.Outcome
			if err := json.Unmarshal([]byte(stdout), &outcome); err != nil || code != console.ExitOK || len(outcome.Left) != len(c.left) {
				t.Fatalf("exit %d, left %+v\n%s", code, outcome.Left, stdout)
			}
			for _, left := range outcome.Left {
				if want, ok := c.left[left.Path]; !ok || !strings.Contains(left.Reason, want) || strings.ReplaceAll(readFile(t, filepath.Join(dir, left.Path)), "built--components--", "") != c.files[left.Path] {
					t.Errorf("%+v, want %q", left, want)
				}
			}
			if code, _, stderr := smelt(t, "-C", dir, "build", "--check"); code != console.ExitOK {
				t.Error(stderr)
			}
		})
	}
}

func TestImportKeepsTheFormOfFiles(t *testing.T) {
	utf16 := func(s string) string { return "\xff\xfe" + strings.Join(strings.Split(s, ""), "\x00") + "\x00" }
	forms := map[string]func(name string) string{
		"templates/a.json":   func(name string) string { return "\uFEFF{\r\n\"sections\":{\"x\":{\"type\":\"" + name + "\"}}\r\n}" },
		"templates/b.liquid": func(name string) string { return utf16("{% section '" + name + "' %}\r\n") },
		".theme-check.yml": func(name string) string {
			return "\uFEFFignore: [" + map[bool]string{false: `"/src/**", `}[name == "hero"] + "a]\r\n"
		},
		"templates/c.liquid": func(name string) string { return "caf\xe9 {% section '" + name + "' %}" },
	}
	dir := t.TempDir()
	put(t, dir, "sections/hero.liquid", "no line end")
	for name, form := range forms {
		put(t, dir, name, form("hero"))
	}
	if code, _, stderr := smelt(t, "-C", dir, "import"); code != console.ExitOK {
		t.Fatal(stderr)
	}
	for name, form := range forms {
		if got := readFile(t, filepath.Join(dir, name)); got != form("built--sections--hero") {
			t.Errorf("%s: %q", name, got)
		}
	}
	if got := readFile(t, filepath.Join(dir, "sections/built--sections--hero.liquid")); !strings.HasSuffix(got, "\nno line end") {
		t.Errorf("built %q", got)
	}
}

func TestImportKeepsWhiteSpaceThatShows(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "snippets/a.liquid", "a\n{% javascript %}\n  f('`', `1\n  2`, '`')\n{% endjavascript %}\nb\n")
	if code, _, stderr := smelt(t, "-C", dir, "import"); code != console.ExitOK {
		t.Fatal(stderr)
	}
	for name, want := range map[string]string{"a.liquid": "a\nb\n", "a.js": "  f('`', `1\n  2`, '`')\n"} {
		if got := readFile(t, filepath.Join(dir, "src/components/a", name)); got != want {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestImportLeavesWhatALinkLeadsTo(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "snippets/a.liquid", "a")
	put(t, dir, "snippets/b.liquid", "b")
	link := filepath.Join(dir, "snippets/link.liquid")
	if err := os.Symlink("a.liquid", link); err != nil {
		t.Skip(err)
	}
	if code, _, stderr := smelt(t, "-C", dir, "import"); code != console.ExitOK || !strings.Contains(stderr, "Imported 1 file") || readFile(t, link) != "a" {
		t.Fatal(stderr)
	}
}

func TestLinksAmongScriptsDoNotFailAnImport(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "layout/theme.liquid", "{% section 'a' %}{% section 'b' %}")
	put(t, dir, "sections/a.liquid", "a")
	put(t, dir, "sections/b.liquid", "b")
	put(t, dir, "assets/a.js", "")
	put(t, dir, "frontend/a.txt", "get('?section_id=a')")
	put(t, dir, "node_modules/b/b.js", "get('?section_id=b')")
	for link, target := range map[string]string{
		"frontend/a.js": "a.txt", "frontend/gone.js": "nowhere", "frontend/self.js": "self.js", "frontend/up": "..", "frontend/b": "../node_modules/b",
		"assets/gone.js": "nowhere", "listings": "nowhere", ".theme-check.yml": "assets/a.js", ".prettierignore": "frontend/a.txt",
	} {
		if err := os.Symlink(target, filepath.Join(dir, link)); err != nil {
			t.Skip(err)
		}
	}
	code, _, stderr := smelt(t, "-C", dir, "import")
	for _, want := range []string{"(frontend/a.js:1)", "Imported 1 file", "edit .theme-check.yml", "edit .prettierignore"} {
		if code != console.ExitOK || !strings.Contains(stderr, want) {
			t.Fatalf("no %q in\n%s", want, stderr)
		}
	}
}

func TestAMoveAndTheMoveBackRestoreTheExample(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../example")); err != nil {
		t.Fatal(err)
	}
	state := func() map[string]string {
		files := map[string]string{}
		if err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
			if name == ".smelt" {
				return fs.SkipDir
			} else if files[name] = ""; err == nil && !entry.IsDir() {
				files[name] = readFile(t, filepath.Join(dir, name))
			}
			return err
		}); err != nil {
			t.Fatal(err)
		}
		return files
	}
	before := state()
	for from, to := range map[string]string{
		"sections/hero": "sections/home/banner", "sections/hero/blocks/headline": "blocks/title",
		"sections/hero/components/still-life": "components/art", "blocks/feature": "sections/features/blocks/item",
	} {
		for i, args := range [][]string{{from, to}, {to, from}} {
			code, _, stderr := smelt(t, "-C", dir, "move", args[0], args[1])
			if restored := maps.Equal(state(), before); code != console.ExitOK || restored != (i == 1) {
				t.Fatalf("move %v: restored is %v\n%s", args, restored, stderr)
			}
		}
	}
}
