package liquid

// A slab hands out values from a few larger allocations.
type slab[T any] struct {
	free []T
	size int // of the last allocation
}

// slice returns n zero values. Appending to them does not touch their neighbours.
func (s *slab[T]) slice(n int) []T {
	if len(s.free) < n {
		s.size = min(s.size+s.size/2+4, 128)
		s.free = make([]T, max(n, s.size))
	}
	values := s.free[:n:n]
	s.free = s.free[n:]
	return values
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
