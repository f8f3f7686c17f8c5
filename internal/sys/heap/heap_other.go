//go:build !linux

package heap

func adviseHugePages() {}

func addressesLimited() bool { return false }
