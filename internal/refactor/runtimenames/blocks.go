package runtimenames

import (
	"regexp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/shopify"
)

// findBlockTypes finds the uses of `block.type`, which for a theme block is its
// file's name.
func (f *finder) findBlockTypes() {
	if len(f.in["blocks"]) == 0 {
		return
	}
	for _, t := range f.templates {
		if !slices.ContainsFunc(t.statements, func(s statement) bool { return strings.Contains(s.Markup, "type") }) {
			continue
		}
		readsType := f.blockType(t)
		t.tested(func(s statement, test string) {
			if readsType.MatchString(test) {
				f.findTypeUse(t, s, test)
			}
		})
	}
}

// findTypeUse finds the blocks to which one reading of a block's type matters.
func (f *finder) findTypeUse(t template, s statement, test string) {
	owners := f.owners(t.Is)
	// Where only sections with local blocks lead, types name no files.
	if len(owners) > 0 && !slices.ContainsFunc(owners, func(owner *model.File) bool { return !shopify.HasLocalBlocks(f.theme.Schema(owner).Value) }) {
		return
	}
	names := slices.DeleteFunc(slices.Collect(stringsIn(s.Markup)), func(name string) bool { return name == "type" })
	byPart := word(test, "contains") >= 0
	for _, block := range f.in["blocks"] {
		if slices.ContainsFunc(names, func(name string) bool { return name == block.Name || byPart && overlaps(name, block) }) {
			f.add(block, t.use(s.Start, "block.type is compared with its name"))
		}
	}
	filters := strings.Contains(test, "'type',") || strings.Contains(test, `"type",`)
	if len(names) > 0 && (isCondition(s) || filters) {
		return
	}
	for _, owner := range owners {
		// Within a block's own markup, `block` is that block.
		seesChildren := owner.Is.Folder != "blocks" || strings.Contains(t.Text, ".blocks")
		for _, block := range f.in["blocks"] {
			if owner.Is == block || seesChildren && f.accepts(owner, block) {
				f.add(block, t.use(s.Start, "its name reaches the page or a variable, as block.type"))
			}
		}
	}
}

// overlaps reports whether a `contains` between a string and a file's name may
// depend on that name, as it is or as it is built.
func overlaps(literal string, target model.Target) bool {
	_, built, _ := component.Identify(target.Folder + "/" + target.Name)
	return literal != "" && (word(literal, target.Name) >= 0 || strings.Contains(built, literal) != strings.Contains(target.Name, literal))
}

// blockType matches the expressions by which a template reads a block's type.
func (f *finder) blockType(t template) *regexp.Regexp {
	variables := []string{`[\w-]*block[\w-]*`}
	for _, name := range f.blockVariables(t) {
		variables = append(variables, regexp.QuoteMeta(strings.ToValidUTF8(name, "")))
	}
	const (
		item     = `(\[[^\]]*\]|\.first|\.last)?`
		property = `\.type\b|\[['"]type['"]\]`
		filter   = `\s*\|.*['"]type['"]`
	)
	return regexp.MustCompile(`(^|[^\w-])(` + strings.Join(variables, "|") + `)` + item + `(` + property + `|` + filter + `)|blocks.*['"]type['"]`)
}

// blockVariables returns the variables of a template that may hold a block or a
// list of them: those that it sets so, and those that its callers pass.
func (f *finder) blockVariables(t template) (names []string) {
	holdsBlocks := func(expression string) bool {
		first := splitMarkup(expression, '|')[0]
		return first == "block" || strings.Contains(first, "blocks") || slices.Contains(names, first)
	}
	for _, site := range f.theme.Naming(t.Is) {
		for _, a := range f.markup[site.File.Is].arguments(site) {
			if holdsBlocks(a.expression) {
				names = append(names, a.name)
			}
		}
	}
	for _, s := range t.statements {
		if name, expression := definition(s); name != "" && holdsBlocks(expression) {
			names = append(names, name)
		}
	}
	return names
}

// owners returns the sections and blocks in which a file's markup runs.
func (f *finder) owners(target model.Target) (owners []*model.File) {
	if target.Folder != "snippets" {
		if file := f.theme.File(target); file != nil {
			return []*model.File{file}
		}
		return nil
	}
	seen := map[model.Target]bool{target: true, {}: true}
	for queue := []model.Target{target}; len(queue) > 0; queue = queue[1:] {
		for _, site := range f.theme.Naming(queue[0]) {
			switch caller := site.File.Is; {
			case seen[caller]:
			case caller.Folder == "snippets":
				seen[caller], queue = true, append(queue, caller)
			default:
				seen[caller], owners = true, append(owners, site.File)
			}
		}
	}
	return owners
}

// accepts reports whether a section or block may hold a block.
func (f *finder) accepts(owner *model.File, block model.Target) bool {
	for _, entry := range f.theme.Schema(owner).Value.Get("blocks").Children() {
		if kind := entry.Get("type").Str(); kind == "@theme" && block.Name[0] != '_' || kind == block.Name && !shopify.HasLocalBlocks(f.theme.Schema(owner).Value) {
			return true
		}
	}
	return slices.ContainsFunc(f.theme.Naming(block), func(s model.Reference) bool { return s.File == owner || s.From != nil && s.From == owner.Owner })
}

func isCondition(s statement) bool {
	return slices.Contains([]string{"if", "elsif", "unless", "when"}, s.Name)
}
