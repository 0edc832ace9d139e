package config

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// byteSize matches an amount of memory as Go and as Kubernetes write it.
var byteSize = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?:([KMGT])(I?)B?|B?)$`)

// size is a setting in bytes, whose default is 0.
func size(field *int64, key, help string) setting {
	const least, most = 32 << 20, 1 << 50
	return newSetting(field, key, 0, "SIZE", help, func(s string) (int64, error) {
		m := byteSize.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(s)))
		if m == nil {
			return 0, fmt.Errorf("%q is not a size such as 512MiB or 2GiB", s)
		}
		bytes, _ := strconv.ParseFloat(m[1], 64) // one that is out of range is infinite
		base := 1000.0
		if m[3] != "" {
			base = 1024
		}
		for range strings.Index(" KMGT", m[2]) {
			bytes *= base
		}
		if bytes < least || bytes > most {
			return 0, fmt.Errorf("%s is not from 32MiB to 1024TiB", s)
		}
		return int64(bytes), nil
	})
}
