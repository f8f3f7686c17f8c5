package liquid

// A slab hands out values from a few larger allocations.
type slab[T any] struct {
	last []T // the last allocation
	used int
	// reused is set once it has been reset, after which it grows to hold a whole template.
	reused bool
}

// slice returns n zero values. Appending to them does not touch their neighbours.
func (s *slab[T]) slice(n int) []T {
	if len(s.last)-s.used < n {
		size := len(s.last) + len(s.last)/2 + 4
		if !s.reused {
			size = min(size, 128)
		}
		s.last, s.used = make([]T, max(n, size)), 0
	}
	s.used += n
	return s.last[s.used-n : s.used : s.used]
}

// reset takes back the values, which nothing may refer to any more.
func (s *slab[T]) reset() {
	clear(s.last[:s.used])
	s.used, s.reused = 0, true
}

func (s *slab[T]) new() *T { return &s.slice(1)[0] }

func (s *slab[T]) put(value T) *T {
	p := s.new()
	*p = value
	return p
}

// A stack collects the items of lists, which may nest, until their length is known.
type stack[T any] struct {
	items []T
	slab  slab[T]
}

func (s *stack[T]) mark() int { return len(s.items) }

func (s *stack[T]) push(item T) { s.items = append(s.items, item) }

func (s *stack[T]) reset() {
	s.items = s.items[:0]
	s.slab.reset()
}

// take removes and returns what was pushed since mark.
func (s *stack[T]) take(mark int) []T {
	if mark == len(s.items) {
		return nil
	}
	list := s.slab.slice(len(s.items) - mark)
	copy(list, s.items[mark:])
	s.items = s.items[:mark]
	return list
}

// An arena holds the kinds of node that a template has many of.
type arena struct {
	texts      slab[Text]
	spaces     slab[Space]
	outputs    slab[Output]
	assigns    slab[Assign]
	ifs        slab[If]
	branches   slab[Branch]
	quotes     slab[String]
	numbers    slab[Number]
	literals   slab[Literal]
	variables  slab[Variable]
	values     slab[Filtered]
	conditions slab[Condition]

	nodes       stack[Node]
	lookups     stack[Lookup]
	filters     stack[Filter]
	arguments   stack[Argument]
	comparisons stack[Comparison]
}

func (a *arena) reset() {
	for _, s := range [...]interface{ reset() }{
		&a.texts, &a.spaces, &a.outputs, &a.assigns, &a.ifs, &a.branches, &a.quotes, &a.numbers, &a.literals, &a.variables, &a.values, &a.conditions,
		&a.nodes, &a.lookups, &a.filters, &a.arguments, &a.comparisons,
	} {
		s.reset()
	}
}
