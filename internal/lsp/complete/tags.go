package complete

import (
	"maps"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/lsp/symbol"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/internal/theme/shopify/reference"
)

// blockMarkup holds the tags that have an end tag, each with what follows its name.
var blockMarkup = map[string]string{
	"if": " ${1:condition}", "unless": " ${1:condition}", "case": " ${1:value}", "capture": " ${1:name}",
	"for": " ${1:item} in ${2:list}", "tablerow": " ${1:item} in ${2:list}", "paginate": " ${1:list} by ${2:12}", "form": " '${1:type}'",
	"comment": "", "doc": "", "raw": "", "schema": "", "style": "", "stylesheet": "", "javascript": "", "ifchanged": "",
}

// branches holds the tags that divide each block.
var branches = map[string][]string{"if": {"elsif", "else"}, "unless": {"elsif", "else"}, "case": {"when", "else"}, "for": {"else"}}

// tags returns the offers for the name of a tag: first what goes on with the block around it.
func (d *draft) tags(typed *liquid.Tag) List {
	var items []Item
	for _, n := range slices.Backward(d.chain) {
		if tag, ok := n.(liquid.Tagged); ok && tag.Head() != typed {
			if _, isBlock := blockMarkup[tag.Head().Name]; isBlock {
				items = words(Keyword, append([]string{"end" + tag.Head().Name}, branches[tag.Head().Name]...)...)
				break
			}
		}
	}
	for _, item := range builtins(maps.Values(reference.Load().Tags), Keyword, func(name string) string { return "tags/" + name }) {
		if slices.Contains([]string{"else", "elsif", "when"}, item.Label) {
			continue
		}
		if markup, isBlock := blockMarkup[item.Label]; isBlock && d.isBare(typed) {
			item.Insert, item.Through = d.withEnd(typed, item.Label, markup)
		}
		items = append(items, item)
	}
	return d.list(d.word(), items)
}

// isBare reports whether a tag is only a name so far, and opens no block yet.
func (d *draft) isBare(tag *liquid.Tag) bool {
	line, _, _ := strings.Cut(d.file.Text[d.word().End:], "\n")
	line = strings.TrimLeft(line, " \t-")
	return len(symbol.TagsOf(d.tag)) == 1 && tag == d.tag.Head() && (line == "" || strings.HasPrefix(line, "%}") || strings.HasPrefix(line, "}"))
}

// withEnd returns the rest of a block, and up to where that replaces the original text.
func (d *draft) withEnd(tag *liquid.Tag, name, markup string) (insert string, through int) {
	through = d.word().End
	if tag.Line {
		return name + markup + "\n\t$0\nend" + name, through - 1
	}
	rest := strings.TrimLeft(d.file.Text[through:], " \t")
	for _, closer := range []string{"-%}", "%}", "}"} { // an editor may have closed only the brace
		if strings.HasPrefix(rest, closer) {
			through = len(d.file.Text) - len(rest) + len(closer)
			break
		}
	}
	opener, closer := "{% ", " %}"
	if tag.TrimLeft {
		opener, closer = "{%- ", " -%}"
	}
	return name + markup + closer + "\n\t$0\n" + opener + "end" + name + closer, through - 1
}

// inDoc returns the offers within LiquidDoc: its tags, and the type of a parameter.
func (d *draft) inDoc(doc *liquid.Doc) List {
	word := d.word()
	before := d.file.Text[doc.Content.Start:word.Start]
	switch line := strings.TrimSpace(before[strings.LastIndexByte(before, '\n')+1:]); {
	case line == "@":
		items := words(Keyword, "param", "description", "example", "prompt")
		if rest, _, _ := strings.Cut(d.file.Text[word.End:], "\n"); strings.TrimSpace(rest) == "" {
			items[0].Insert = "param {${1:string}} ${2:name} - $0"
		}
		return d.list(word, items)
	case strings.Join(strings.Fields(line), "") == "@param{":
		return d.list(word, words(Value, check.ParamTypes()...))
	}
	return List{}
}
