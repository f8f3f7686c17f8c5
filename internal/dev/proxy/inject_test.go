package proxy

import (
	"strings"
	"testing"
)

func TestAPageMayHaveAPreamble(t *testing.T) {
	for start, want := range map[string]bool{
		`<?xml version="1.0"?><!DOCTYPE html>`:                           true,
		"<!-- a > b -->\n<script>if (a > b) c('<p>')</script>\n<html>":   true,
		`<link href="a.css"><style>a > b {}</style><!doctype html>`:      true,
		`<link href="a.css"><script>"<html>"</script><div id="section">`: false,
		`<script>never closed <html>`:                                    false,
	} {
		if got := isPage(strings.NewReader(start)); got != want {
			t.Errorf("%s: got %v", start, got)
		}
	}
}
