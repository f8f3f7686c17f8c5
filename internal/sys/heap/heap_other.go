//go:build !linux

package heap

func useHugePages() {}

func addressesLimited() bool { return false }
