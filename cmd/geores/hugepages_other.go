//go:build !linux

package main

// askForHugePages has nothing to ask outside Linux.
func askForHugePages() {}
