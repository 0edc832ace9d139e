//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

// Relax works out a hop's label from the labels that follow it.
func Relax(h *Hop) {
	if cpu.X86.HasAVX2 {
		relaxAVX2(h)
	} else {
		relaxPlain(h)
	}
}

//go:noescape
func relaxAVX2(h *Hop)
