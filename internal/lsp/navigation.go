package lsp

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/lsp/protocol"
	"github.com/smelt/smelt/internal/lsp/symbol"
)

func (v *view) symbol() (symbol.Symbol, protocol.Range) {
	s, span := symbol.At(v.model, v.file, v.offset)
	return s, v.rangeOf(span)
}

func (v *view) locations(all []symbol.Location) []protocol.Location {
	converted := make([]protocol.Location, len(all))
	for i, l := range all {
		converted[i] = v.location(l)
	}
	return converted
}

func (v *view) hover(protocol.Params) (*protocol.Hover, error) {
	s, at := v.symbol()
	if text := markdown(s); text != nil {
		return &protocol.Hover{Contents: text, Range: at}, nil
	}
	return nil, nil
}

func (v *view) definition(protocol.Params) ([]protocol.Location, error) {
	s, span := symbol.At(v.model, v.file, v.offset)
	if symbol.SourceOf(v.model, v.file) != nil && !slices.ContainsFunc(symbol.Links(v.model, v.file), func(l symbol.Link) bool { return l.Span == span }) {
		return v.locations([]symbol.Location{symbol.InSource(v.model, v.file, v.offset)}), nil
	} else if s == nil {
		return nil, nil
	}
	return v.locations(s.Definitions()), nil
}

func (v *view) references(p protocol.Params) ([]protocol.Location, error) {
	s, _ := v.symbol()
	if s == nil && v.file.Is.Name == "" {
		return nil, nil
	} else if s == nil {
		s = symbol.File(v.model, cmp.Or(v.model.File(v.file.Is), v.file)) // who renders this file
	}
	if p.Context.IncludeDeclaration {
		return v.locations(append(s.Definitions(), s.Uses()...)), nil
	}
	return v.locations(s.Uses()), nil
}

// renamable returns the Symbol at the cursor, or else why there is none to rename.
func (v *view) renamable() (symbol.Symbol, protocol.Range, error) {
	s, at := v.symbol()
	if c := symbol.SourceOf(v.model, v.file); c != nil {
		return nil, at, fmt.Errorf("this file is generated; rename in %s", v.model.Markup(c).Name)
	} else if s == nil {
		return nil, at, errors.New("there is no variable, parameter, setting, translation key or component here")
	}
	return s, at, nil
}

func (v *view) prepareRename(protocol.Params) (*protocol.PrepareRename, error) {
	s, at, err := v.renamable()
	if symbol.SourceOf(v.model, v.file) != nil {
		return nil, err
	} else if err != nil || len(s.Definitions()) == 0 {
		return nil, nil //nolint:nilerr // the editor says that there is nothing to rename
	}
	return &protocol.PrepareRename{Range: at, Placeholder: s.Name()}, nil
}

func (v *view) rename(p protocol.Params) (*protocol.WorkspaceEdit, error) {
	s, _, err := v.renamable()
	if err != nil {
		return nil, err
	} else if p.NewName == s.Name() {
		return new(protocol.WorkspaceEdit), nil
	}
	change, err := s.Rename(p.NewName)
	if mistakes, _ := diag.Split(err); len(mistakes) > 0 {
		err = fmt.Errorf("%s. %s", mistakes[0].Message, mistakes[0].Hint)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot rename %s: %w", s.Name(), err)
	}
	edit, err := v.edit(change)
	if err == nil && len(change.Warnings) > 0 {
		v.tell("window/showMessage", protocol.Warning, strings.Join(change.Warnings, "\n"))
	}
	return edit, err
}
