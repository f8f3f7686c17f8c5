package liquid

import "strings"

// A parser reads a template once, and builds its nodes.
type parser struct {
	*arena
	pairing
	tokens tokenizer
	// text is cut off at the end of the liquid tag while lines is set.
	text  string
	pos   int
	lines bool
	// held is a tag that was read within a block that it is not part of.
	held *Tag

	problems []Problem
	// quiet counts the unclosed tags that are being read. Whatever is wrong in
	// them may come from the guess of their end.
	quiet int
	// broken reports a problem that recovering may explain better.
	broken     bool
	recovering bool
	// counted, if not nil, counts opening tags less end tags by name.
	counted map[string]int
	// themeBlocks is the first content_for 'blocks'.
	themeBlocks *ContentFor
}

func (p *parser) file() []Node {
	nodes, _, _ := p.body()
	return nodes
}

func (p *parser) report(problem Problem) {
	if p.quiet == 0 {
		p.problems = append(p.problems, problem)
		p.broken = p.broken || problem.Kind == Syntax || problem.Unpaired
	}
}

// reportIn reports a problem with a tag's name or markup, unless the tag is unclosed.
func (p *parser) reportIn(t *Tag, problem Problem) {
	if !t.Unclosed {
		p.report(problem)
	}
}

// next reads a tag or an output, and adds the node for what precedes it.
func (p *parser) next() (Tag, tokenKind) {
	if t := p.held; t != nil {
		p.held = nil
		return *t, tagToken
	}
	if p.lines {
		start := p.pos
		t, ok := p.nextLine()
		if start < t.Start {
			p.nodes.push(p.spaces.put(Space{Span{start, t.Start}}))
		}
		if !ok {
			return t, endOfText
		}
		return t, tagToken
	}
	tok := p.tokens.next(p.text, p.pos)
	if p.pos < tok.Start {
		p.nodes.push(p.texts.put(Text{Span{p.pos, tok.Start}}))
	}
	p.pos = tok.End
	if tok.kind == endOfText {
		return missingTag(p.pos), endOfText
	}
	if !tok.closed || p.recovering && tok.kind == tagToken && runsIntoTag(p.text, tok) {
		p.report(unclosedToken(tok))
		p.pos = guessEnd(p.text, tok)
		tok.End, tok.closed = p.pos, false
	}
	return tok.read(p.text), tok.kind
}

// nextLine reads the next line of a liquid tag that is not blank.
func (p *parser) nextLine() (Tag, bool) {
	c := cursor{p.text, p.pos}
	c.skip(space)
	if c.done() {
		p.pos = c.pos
		return missingTag(p.pos), false
	}
	t := readLine(p.text, c.line())
	p.pos = t.End
	return t, true
}

// body reads nodes up to a branch or the end of the innermost block, and returns
// the tag at which it stopped.
func (p *parser) body() (nodes []Node, stop Tag, as role) {
	mark := p.nodes.mark()
	for {
		t, kind := p.next()
		switch {
		case kind == endOfText:
			return p.nodes.take(mark), t, cutsOff
		case kind == outputToken:
			p.nodes.push(p.statement(&t))
		case t.Name == "":
			p.nodes.push(p.nameless(&t))
		case !isBranch(t.Name) && !strings.HasPrefix(t.Name, "end") && !p.misspelledEnd(&t):
			p.nodes.push(p.statement(&t))
		default:
			if as = p.roleOf(&t); as != stray {
				return p.nodes.take(mark), t, as
			}
			p.nodes.push(&Bad{t})
			p.confused = true
		}
	}
}

// statement reads the node that starts with t.
func (p *parser) statement(t *Tag) Node {
	switch {
	case t.Name == "#":
		return p.inlineComment(t)
	case t.Name == "liquid":
		return p.liquid(t)
	case len(p.open) == MaxDepth && (isBlock(t.Name) || t.Name == "comment"):
		return p.tooDeep(t)
	case isVerbatim(t.Name):
		return p.verbatim(t)
	}
	n := p.node(t)
	if n == nil {
		return p.unknown(t)
	}
	p.markup(n)
	if c, ok := n.(Container); ok {
		p.block(c.Parts())
	}
	return n
}

// block reads what follows the opening tag of b.
func (p *parser) block(b *Paired) {
	outer := p.strays
	p.enter(b)
	body, stop, as := p.body()
	b.Body = body
	for as == divides {
		branch := p.branches.put(Branch{Open: stop})
		b.Branches = append(b.Branches, branch)
		p.markup(branch)
		branch.Body, stop, as = p.body()
		branch.Span = Span{branch.Open.Start, stop.Start}
	}
	if as == closes {
		b.Close = stop
	} else {
		b.Close = missingTag(stop.Start)
		p.neverClosed(b, &stop)
	}
	b.Span = Span{b.Open.Start, b.Close.End}
	p.open = p.open[:len(p.open)-1]
	p.checkBlock(b)
	p.strays = outer
}

// liquid reads the lines of a liquid tag. Whatever opens in them must close there.
func (p *parser) liquid(t *Tag) *Liquid {
	n := &Liquid{Tag: *t, Content: t.inner()}
	text, pos, lines, outer := p.text, p.pos, p.lines, p.scope
	p.text, p.pos, p.lines = text[:n.Content.End], n.Content.Start, true
	p.scope = scope{floor: len(p.open), prefixed: t.Line}
	if t.Line {
		// Further "liquid" prefixes change nothing, so they make no nodes.
		for c := cursorOver(text, n.Content); c.skip(space) && c.name(word).Text == "liquid"; {
			n.Content.Start, p.pos = c.pos, c.pos
		}
	}
	if t.Unclosed {
		p.quiet++
		defer func() { p.quiet-- }()
	}
	n.Body, _, _ = p.body()
	p.text, p.pos, p.lines, p.scope = text, pos, lines, outer
	return n
}

// tooDeep skips a block that is nested too deep, with all that it holds.
func (p *parser) tooDeep(t *Tag) *Bad {
	p.report(Problem{Span: t.Span, Kind: Syntax, Message: "tags are nested more than 100 deep", Hint: "Move the inner part to a snippet."})
	bad, mark := &Bad{*t}, p.nodes.mark()
	for depth := 1; depth > 0; {
		inner, kind := p.next()
		switch name, ends := strings.CutPrefix(inner.Name, "end"); {
		case kind == endOfText:
			depth, p.swallowed = 0, true
		case !isBlock(name) && name != "comment":
		case ends:
			depth--
		default:
			depth++
		}
	}
	p.nodes.take(mark)
	bad.End = p.pos
	return bad
}
