package parallel

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestEachItemOnce(t *testing.T) {
	for _, size := range []int{0, 1, 1000} {
		calls := make([]int, size)
		err := Each(t.Context(), make([]int, size), func(i, _ int) error { calls[i]++; return nil })
		if err != nil || !slices.Equal(calls, slices.Repeat([]int{1}, size)) {
			t.Errorf("got %v after calls %v", err, calls)
		}
	}
}

func TestTheFirstErrorInOrderWins(t *testing.T) {
	for range 100 {
		err := Each(t.Context(), make([]int, 100), func(i, _ int) error {
			if i < 40 {
				return nil
			}
			return fmt.Errorf("item %d", i)
		})
		if fmt.Sprint(err) != "item 40" {
			t.Fatal(err)
		}
	}
}

func TestCancelledStartsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Each(ctx, []int{1}, func(int, int) error { t.Error("called"); return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
