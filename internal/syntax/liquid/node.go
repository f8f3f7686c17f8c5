package liquid

// Node is a pointer to anything in the tree: text, a tag, an [Expr], or a part of
// markup ([Name], [Filter], [Argument], [Comparison], [Param]).
type Node interface{ Bounds() Span }

// Tagged is a node that is a tag or an output, or starts with one.
type Tagged interface {
	Node
	// Head returns that tag.
	Head() *Tag
}

// Container is a block tag: a node that embeds [Paired].
type Container interface {
	Tagged
	// Parts returns its tags and children.
	Parts() *Paired
}

// Tag is a "{% ... %}", a "{{ ... }}" or a line of a liquid tag. A line runs
// from its name to the line feed.
type Tag struct {
	Span
	// Name is "#" for an inline comment, and "" for an output. A misspelled half
	// of a pair whose other half is right has the name that was meant.
	Name     string
	NameSpan Span
	// Markup is what follows the name, without the space around it.
	Markup Span
	// TrimLeft and TrimRight report a "-" on the opening and the closing delimiter.
	TrimLeft, TrimRight bool
	// Line reports that the tag is a line of a liquid tag.
	Line bool
	// Unclosed reports that the closing delimiter is missing. The end is then a guess.
	Unclosed bool
	// Lax reports that the node holds what the lax parser makes of the markup.
	Lax bool
}

// Head returns t.
func (t *Tag) Head() *Tag { return t }

// Paired is what every block tag has. Open, Body, Branches and Close cover it in
// that order, without gaps.
type Paired struct {
	Span
	Open Tag
	// Body runs to the first branch or to the end tag.
	Body     []Node
	Branches []*Branch
	// Close is empty, at the end of the block, if the end tag is missing.
	Close Tag
}

// Head returns the opening tag.
func (p *Paired) Head() *Tag { return &p.Open }

// Parts returns p.
func (p *Paired) Parts() *Paired { return p }

// Branch is an elsif, when or else, with what follows up to the next one.
type Branch struct {
	Span
	Open      Tag
	Condition *Condition // of an elsif
	Values    []Expr     // of a when
	Body      []Node
}

// Head returns the branch's tag.
func (b *Branch) Head() *Tag { return &b.Open }

// Verbatim is what every tag has whose content is not Liquid.
type Verbatim struct {
	Span
	Open Tag
	// Content lies between the tags, untrimmed. For an inline comment it is the markup.
	Content Span
	// Close is empty, at the end of the node, if there is no end tag.
	Close Tag
}

// Head returns the opening tag.
func (v *Verbatim) Head() *Tag { return &v.Open }

type (
	// Text is output as it is written, before any trimming.
	Text struct{ Span }

	// Space is the white space between the lines of a liquid tag. It is not output.
	Space struct{ Span }

	// Bad is a tag that is unknown, has no name or is out of place, or a block that
	// is nested too deep.
	Bad struct{ Tag }

	// Output is a "{{ ... }}" or an echo tag.
	Output struct {
		Tag
		Value *Filtered // nil if the markup is empty
	}

	// Assign is an assign tag.
	Assign struct {
		Tag
		Variable Name
		Value    *Filtered // nil if nothing follows the "="
	}

	// Capture is a capture block.
	Capture struct {
		Paired
		Variable Name
	}

	// Counter is an increment or a decrement tag.
	Counter struct {
		Tag
		Variable Name
	}

	// If is an if or an unless block. Its branches are elsif and else.
	If struct {
		Paired
		Condition *Condition
	}

	// Case is a case block. Its branches are when and else; its Body never runs.
	Case struct {
		Paired
		Value Expr
	}

	// Loop is the markup of a for or a tablerow.
	Loop struct {
		Variable   Name
		Collection Expr
		Arguments  []Argument // limit and offset; for a tablerow also cols and range
	}

	// For is a for block. Its only branch is else.
	For struct {
		Paired
		Loop
		Reversed bool
	}

	// TableRow is a tablerow block.
	TableRow struct {
		Paired
		Loop
	}

	// Jump is a break or a continue tag.
	Jump struct{ Tag }

	// Cycle is a cycle tag.
	Cycle struct {
		Tag
		Group  Expr // what precedes the colon, if there is one
		Values []Expr
	}

	// IfChanged is an ifchanged block.
	IfChanged struct{ Paired }

	// Render is a render or an include tag.
	Render struct {
		Tag
		Snippet Expr
		// Keyword is "with" or "for", if the tag has one, and Value is what follows it.
		Keyword Name
		Value   Expr
		// Alias follows "as". Without it, Value is named after the snippet.
		Alias     Name
		Arguments []Argument
	}

	// Liquid is a liquid tag.
	Liquid struct {
		Tag
		// Content is the markup with the space around it. Body covers it without gaps.
		Content Span
		Body    []Node
	}

	// Raw is a raw, schema, stylesheet or javascript tag with its content.
	Raw struct{ Verbatim }

	// Comment is a comment block or an inline comment.
	Comment struct{ Verbatim }

	// Doc is a doc tag with its LiquidDoc. The spans of its texts are trimmed.
	Doc struct {
		Verbatim
		// Description is the text of @description, or else the text that comes first.
		Description       Span
		Examples, Prompts []Span
		Params            []Param
	}

	// Param is a "@param {type} name - description" of a [Doc].
	Param struct {
		Span
		Type        Name // without its braces
		Name        Name // without the brackets that make it Optional
		Optional    bool
		Description Span
	}
)

// The tags that only Shopify has.
type (
	// Section is a section or a sections tag.
	Section struct {
		Tag
		File      Expr
		Arguments []Argument
	}

	// Layout is a layout tag.
	Layout struct {
		Tag
		File Expr // a [Literal] for none
	}

	// ContentFor is a content_for tag.
	ContentFor struct {
		Tag
		Kind      Expr // 'blocks' or 'block'
		Arguments []Argument
	}

	// Form is a form block.
	Form struct {
		Paired
		Type      Expr
		Arguments []Argument // the form's object is the one without a name
	}

	// Paginate is a paginate block.
	Paginate struct {
		Paired
		Collection, PageSize Expr
		Arguments            []Argument
	}

	// Block is a block tag, which renders a file of blocks/.
	Block struct {
		Paired
		File      Expr
		Arguments []Argument
	}

	// Partial is a partial block, which names a region of the page.
	Partial struct {
		Paired
		Region Expr
	}

	// Style is a style block. Unlike a stylesheet, it holds Liquid.
	Style struct{ Paired }
)
