package language

import (
	"slices"
	"strings"
)

// And joins items as "a, b and c".
func (l Language) And(items []string) string { return l.list(items, l.Say("language.list.and")) }

// Or joins items as "a, b or c".
func (l Language) Or(items []string) string { return l.list(items, l.Say("language.list.or")) }

// list uses semicolons if an item has a comma, as every stop's name does in some networks.
func (l Language) list(items []string, conjunction string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	between, beforeLast := l.Say("language.list.comma"), " "
	if last > 1 && slices.ContainsFunc(items, func(item string) bool { return strings.Contains(item, ",") }) {
		between = l.Say("language.list.semicolon")
		beforeLast = between
	}
	return strings.Join(items[:last], between) + beforeLast + conjunction + " " + items[last]
}
