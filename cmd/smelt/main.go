// Smelt builds a Shopify theme from components. Run `smelt --help`.
package main

import (
	"github.com/smelt/smelt/cmd/toolchain"
	_ "github.com/smelt/smelt/internal/sys/heap" // tunes the collector for a short run
)

func main() { toolchain.Main() }
