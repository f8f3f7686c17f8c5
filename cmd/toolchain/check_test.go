package toolchain

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag/console"
	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/tree"
)

func TestFix(t *testing.T) {
	const lax, strict = "{{ shop.name | append, 'é' }}", "{{ shop.name | append: 'é' }}"
	s := newShop(t)
	files := treetest.Model{
		heroSource: lax, "snippets/many.liquid": "\ufeff" + strings.Repeat(lax+"\r\n", 250), "snippets/app.liquid": lax,
		"snippets/left.liquid": "{% if a %}", ".theme-check.yml": "ignore: [app.liquid]",
	}
	s.put(files)
	s.has(s.run(1, "check", "--fix", "--dry-run"), "+"+strict, "251 findings to fix")
	s.holds(heroSource, lax)

	s.run(0, "check", "--fix", "snippets/many.liquid")
	s.holds("snippets/many.liquid", "\ufeff"+strings.Repeat(strict+"\r\n", 250))
	s.holds(heroSource, lax)

	s.has(s.run(1, "check", "--fix"), "1 finding fixed, leaving 1 error")
	s.has(s.read(heroBuilt), strict)
	s.holds("snippets/app.liquid", lax)
	s.has(s.run(1, "check", "--fix", "--json"), `"actions": []`)

	// An error of the build holds back the built files, not the fixes.
	s.put(treetest.Model{heroSource: lax + "new", heroCSS: "{{ a }}"})
	s.run(1, "check", "--fix")
	if s.holds(heroSource, strict+"new"); strings.Contains(s.read(heroBuilt), "new") {
		t.Error("a build with an error was committed")
	}
}

func TestABlockWithoutASchemaStillBuildsStrictly(t *testing.T) {
	s := newShop(t)
	s.put(treetest.Model{"src/blocks/note/note.liquid": "<p>Note</p>"})
	s.run(0, "build", "--strict")
	s.has(s.run(1, "check", "--strict"), "[missing-schema]")
}

func TestCheckInAFolderOfAFlatTheme(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "layout/theme.liquid", "")
	var out strings.Builder
	if code := Run(t.Context(), []string{"-C", dir + "/layout", "check"}, &out, &out); code == console.ExitOK || !strings.Contains(out.String(), "-C ..") {
		t.Error(code, out.String())
	}
}

func TestUsersTextStaysTextInCIFormats(t *testing.T) {
	found := []tree.Diagnostic{{Severity: tree.Info, Code: "c", File: "a,b:c %.liquid", Line: 2, Column: 3, Message: "100% {0}\r\n::error::x"}}
	var out strings.Builder
	if printAnnotations(&out, found); out.String() != "::notice file=a%2Cb%3Ac %25.liquid,line=2,col=3,endColumn=3,title=c::100%25 {0}%0D%0A::error::x\n" {
		t.Error(out.String())
	}
	log, err := json.Marshal(newSARIF(found, true))
	treetest.Must(t, err)
	shop{T: t}.has(string(log), `"uri":"./a,b:c%20%25.liquid"`, `100% {{0}}\r\n`, `"level":"note"`)
}

const (
	cardSource, cardProps = "src/components/card/card.liquid", "src/components/card/props.ts"
	cardBuilt             = "snippets/built--components--card.liquid"
	propsStart            = "import { defineProps } from 'smelt/schema';\nexport const props = defineProps("
)

func TestPropsBecomeADocTag(t *testing.T) {
	const params = "\n  @param {string} text - Hi @param x { % enddoc %} { { {.\n  @param {product[]} [items]"
	for markup, want := range map[string]string{
		"<p>one</p>\n":  "{% doc %}" + params + "\n{% enddoc -%}\n<p>one</p>\n",
		" <p>one</p>\n": "{% doc %}" + params + "\n{% enddoc %} <p>one</p>\n",
		"{% doc %}\n  A card.\n  @param own\n{% enddoc %}\n<p>one</p>\n": "{% doc %}\n  A card.\n  @param own" + params + "\n{% enddoc %}\n<p>one</p>\n",
		"{% doc %}A card.{% enddoc %}\n<p>one</p>\n":                     "{% doc %}A card." + params + "{% enddoc %}\n<p>one</p>\n",
	} {
		s := newShop(t)
		s.put(treetest.Model{
			cardSource: markup, cardProps: "export { props } from '@/utilities/card';",
			"src/utilities/card.ts": propsStart + `{ text: { type: "string", description: "Hi\n@param x {% enddoc %} {{{" }, items: { type: "product[]", optional: true } });`,
		})
		s.run(0, "build", "--strict")
		if _, got, _ := strings.Cut(s.read(cardBuilt), "\n"); got != want {
			t.Errorf("got  %q\nwant %q", got, want)
		}

		// An edit of the built file goes back without the props.
		s.edit(cardBuilt, "one", "two", "[items]", "items")
		s.has(s.run(0, "import", cardBuilt), "props are computed")
		s.holds(cardSource, strings.Replace(markup, "one", "two", 1))
	}
}

func TestWrongProps(t *testing.T) {
	s := newShop(t)
	for props, want := range map[string]string{
		"{\n'a b': {} })":                  `props.ts:3:1: error: "a b" cannot be the name`,
		"{ a: { type: 'x} {% raw %}' } })": "is not a LiquidDoc type",
		"{ a: { optinal: true } })":        "Did you mean `optional`?",
		"{ a: { optional: 'true' } })":     "`optional` of `a` is",
		"{ a: 'string' })":                 "is not an object",
		"{ a: missing })":                  "props.ts:2:",
	} {
		s.put(treetest.Model{cardProps: propsStart + props})
		s.has(s.run(1, "build"), want)
	}
	s.put(treetest.Model{cardProps: propsStart + "{\nitem: { type: 'prodcut' }, size: {} })", cardSource: "{% doc %}@param size{% enddoc %}", heroSource: "{% render '@/components/card' %}"})
	s.has(s.run(0, "build"), "`size` is declared in src/components/card/props.ts too")
	s.has(s.run(1, "check"), "props.ts:3:1: error: `prodcut`", "[missing-argument]")
	s.put(treetest.Model{"src/sections/hero/props.ts": propsStart + "{})"})
	s.has(s.run(1, "build"), "only snippets and blocks take arguments")
}

func TestAModuleNamedPropsIsNotDisturbed(t *testing.T) {
	s := newShop(t)
	for _, module := range []string{
		"export const props = { text: { type: 'string' } };",
		"import { size } from '@/utilities/size'; console.log('ran'); export const props = { size };",
		"import { defineProps } from 'vue'; export const props = defineProps({ a: window.b });",
		"not TypeScript at all",
	} {
		s.put(treetest.Model{cardProps: module, "src/utilities/size.ts": "export const size = {};"})
		if out := s.run(0, "build", "--check", "--strict"); strings.Contains(out, "ran") {
			t.Error(out)
		}
	}
}
