package dynamic

import (
	"regexp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/liquid"
	"github.com/smelt/smelt/internal/refs"
	"github.com/smelt/smelt/internal/shopify"
)

// findBlockTypes finds the uses of `block.type`, which for a theme block is its
// file's name.
func (f *finder) findBlockTypes() {
	if len(f.in("blocks")) == 0 {
		return
	}
	for _, t := range f.templates {
		owners := f.owners(t.Is)
		// Where only sections with local blocks lead, types name no files.
		if len(owners) > 0 && !slices.ContainsFunc(owners, func(owner *refs.File) bool { return !shopify.HasLocalBlocks(owner.Schema) }) {
			continue
		}
		subject := t.blockType()
		t.tested(func(s liquid.Statement, test string) {
			if !subject.MatchString(test) {
				return
			}
			compares := isCondition(s) || strings.Contains(test, "'type',") || strings.Contains(test, `"type",`)
			names := slices.DeleteFunc(slices.Collect(liquid.Strings(s.Markup)), func(name string) bool { return name == "type" })
			for _, name := range names {
				f.add(refs.Target{Folder: "blocks", Name: name}, t.use(s, "block.type is compared with its name"))
			}
			if compares && len(names) > 0 {
				return
			}
			for _, owner := range owners {
				for _, target := range f.in("blocks") {
					// Within a block's own markup, `block` is that block.
					if owner.Is == target || (owner.Is.Folder != "blocks" || strings.Contains(t.Text, ".blocks")) && f.accepts(owner, target) {
						f.add(target, t.use(s, "its name reaches the page or a variable, as block.type"))
					}
				}
			}
		})
	}
}

// blockType matches the expressions by which a template reads a block's type.
func (t template) blockType() *regexp.Regexp {
	variables := []string{`[\w-]*block[\w-]*(\[[^\]]*\]|\.first|\.last)?`}
	for _, s := range t.statements {
		if name := strings.FieldsFunc(s.Markup, func(r rune) bool { return r == ' ' || r == '=' }); (s.Name == "for" || s.Name == "assign") &&
			len(name) > 1 && strings.Contains(strings.Join(name[1:], " "), "blocks") {
			variables = append(variables, regexp.QuoteMeta(strings.ToValidUTF8(name[0], "")))
		}
	}
	return regexp.MustCompile(`(^|[^\w-])(` + strings.Join(variables, "|") + `)(\.type\b|\[['"]type['"]\])|blocks.*['"]type['"]`)
}

// owners returns the sections and blocks in which a file's markup runs.
func (f *finder) owners(target refs.Target) (owners []*refs.File) {
	if target.Folder != "snippets" {
		if file := f.index.Markup(target); file != nil {
			return []*refs.File{file}
		}
		return nil
	}
	seen := []refs.Target{target}
	for i := 0; i < len(seen); i++ {
		for _, site := range f.index.Sites {
			switch caller := site.File.Is; {
			case site.Target != seen[i] || caller.Folder == "" || slices.Contains(seen, caller):
			case caller.Folder == "snippets":
				seen = append(seen, caller)
			case !slices.Contains(owners, site.File):
				owners = append(owners, site.File)
			}
		}
	}
	return owners
}

// accepts reports whether a section or block may hold a block.
func (f *finder) accepts(owner *refs.File, block refs.Target) bool {
	for _, entry := range owner.Schema.Get("blocks").Children() {
		if kind := entry.Get("type").Str(); kind == "@theme" && block.Name[0] != '_' || kind == block.Name && !shopify.HasLocalBlocks(owner.Schema) {
			return true
		}
	}
	return slices.ContainsFunc(f.index.Sites, func(s refs.Site) bool {
		return s.Target == block && (s.File == owner || s.From != nil && s.From == owner.Owner)
	})
}

func isCondition(s liquid.Statement) bool {
	return slices.Contains([]string{"if", "elsif", "unless", "when"}, s.Name)
}
