package jsonc

import "testing"

func TestAddingToACloneLeavesItsOtherParts(t *testing.T) {
	v, err := Parse(`[[1],[2]]`)
	if err != nil {
		t.Fatal(err)
	}
	clone := v.Clone()
	clone.Items[0].Items = append(clone.Items[0].Items, NewString("x"))
	if got := clone.Compact() + v.Compact(); got != `[[1,"x"],[2]][[1],[2]]` {
		t.Error(got)
	}
}
