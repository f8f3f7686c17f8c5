package tree

import "testing"

func TestKeysWithOneHashAreApart(t *testing.T) {
	d, first, second := newDerivations(), resultKey{name: "a", hash: 1}, resultKey{name: "b", hash: 1}
	for _, key := range []resultKey{first, second} {
		known, own := d.claim(key)
		if known != nil {
			t.Fatalf("%s has the result of %s", key.name, known.name)
		}
		d.finish(own, &result{resultKey: key})
	}
	if d.get(first) == nil {
		t.Error("the first result was replaced")
	}
}
