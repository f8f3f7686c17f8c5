// Smelt builds a Shopify theme from components. Run `smelt --help`.
package main

import "github.com/smelt/smelt/cmd/toolchain"

func main() { toolchain.Main() }
