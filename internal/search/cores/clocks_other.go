//go:build !(linux || darwin || freebsd)

package cores

import "time"

func processTime() (used time.Duration, known bool) { return 0, false }

func threadTime() (used time.Duration, known bool) { return 0, false }
