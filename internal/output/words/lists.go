package words

import (
	"slices"
	"strconv"
	"strings"

	"github.com/archipel/archipel/internal/language"
)

// asRanges writes three or more names that count up, such as relay-1, relay-2
// and relay-3, as "relay-1 to relay-3".
func asRanges(l language.Language, names []string) (ranges []string) {
	const shortest = 3
	for len(names) > 0 {
		n := 1
		for n < len(names) && names[n] == successor(names[n-1]) {
			n++
		}
		if n < shortest {
			ranges = append(ranges, names[:n]...)
		} else {
			ranges = append(ranges, l.Say("vehicle.range", "first", names[0], "last", names[n-1]))
		}
		names = names[n:]
	}
	return ranges
}

// successor returns "relay-10" for "relay-9", and nothing for a name that ends in no number.
func successor(name string) string {
	group := strings.TrimRight(name, "0123456789")
	number, err := strconv.Atoi(name[len(group):])
	if err != nil {
		return ""
	}
	return group + strconv.Itoa(number+1)
}

// appendNew adds an item to a list that does not have it yet.
func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
