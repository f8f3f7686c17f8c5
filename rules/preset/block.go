package preset

import (
	"errors"
	"reflect"

	"github.com/smelt/smelt/tree"
)

// A Block makes one part of a project. O is its Base's options, and A the Addons
// that it takes: plain data, or struct{} for none.
//
// Addons from several Blocks merge: slices are joined without duplicates, and
// structs, maps and pointers merge deeply. Other values must agree. A struct field
// that is zero was not sent; make it a pointer if zero has a meaning.
type Block[O, A any] struct {
	// Name is what users add and exclude the Block by.
	Name  string
	About string
	// Needs names the Blocks without which this one is of no use.
	Needs []string
	// Defaults fill the fields and keys that no Block has sent.
	Defaults A
	// Produce is called again whenever the Addons change. Only its last result
	// counts, so it must have no other effect.
	Produce func(Input[O, A]) (Creation, error)
}

// Input is what a Block produces from.
type Input[O, A any] struct {
	Options O
	Addons  A
	// Project holds the files that are there already. Changes to it are dropped.
	Project *tree.Tree
}

// An Addon is data on its way to a Block. It is dropped if the Block does not run.
type Addon struct {
	to    target
	value reflect.Value
}

// Addon addresses data to the Block.
func (b *Block[O, A]) Addon(value A) Addon { return Addon{b, reflect.ValueOf(&value).Elem()} }

// Info describes a Block.
type Info struct {
	Name, About string
	Needs       []string
}

// Info returns the Block's name, description and needs.
func (b *Block[O, A]) Info() Info { return Info{b.Name, b.About, b.Needs} }

// AnyBlock is a [*Block] with the options O, whatever Addons it takes.
type AnyBlock[O any] interface {
	Info() Info
	defaults() reflect.Value
	produce(project *tree.Tree, options O, addons reflect.Value) (Creation, error)
}

type target interface{ Info() Info }

func (b *Block[O, A]) defaults() reflect.Value { return reflect.ValueOf(&b.Defaults).Elem() }

func (b *Block[O, A]) produce(project *tree.Tree, options O, addons reflect.Value) (Creation, error) {
	if b.Produce == nil {
		return Creation{}, errors.New("it has no Produce function")
	}
	in := Input[O, A]{Options: options, Project: project}
	reflect.ValueOf(&in.Addons).Elem().Set(addons)
	return b.Produce(in)
}
