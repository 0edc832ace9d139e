// Package language says things in the languages that archipel speaks, and writes
// numbers, times and lists as each of them does.
//
// A language is a catalogue: a YAML file in this folder, named after its BCP 47 tag. The path
// through its nested maps, joined by dots, is a message's key. A message is a text with {name}
// placeholders, or a map from CLDR's plural forms to such texts.
package language

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Language is the tag of a catalogue. The zero value means English, so compare two by their String.
type Language string

// English has every message. It stands in for a message, or a whole language, that is missing.
const English Language = "en"

// All returns the languages, English first.
func All() []Language {
	others := slices.DeleteFunc(slices.Sorted(maps.Keys(catalogues())), Language.IsZero)
	return append([]Language{English}, others...)
}

// Parse returns the language that has a tag, in either case. No tag means English.
func Parse(tag string) (Language, error) {
	var known []string
	for _, l := range All() {
		if strings.EqualFold(Language(tag).String(), l.String()) {
			return l, nil
		}
		known = append(known, fmt.Sprintf("%s (%s)", l, l.Say("language.name")))
	}
	return "", fmt.Errorf("no language has the tag %.40q; use %s", tag, English.Or(known))
}

// String returns the language's tag, which is never empty.
func (l Language) String() string { return string(cmp.Or(l, English)) }

// IsZero reports whether the language is English, which JSON's omitzero then leaves out.
func (l Language) IsZero() bool { return l == "" || l == English }

// Say returns a message with its placeholders filled in. The pairs are a name, its value, and
// so on. A key that no catalogue has is returned as it is.
func (l Language) Say(key string, pairs ...string) string {
	return fill(l.catalogueWith(key).text(key, otherForm), pairs)
}

// Count is Say for a message about n things. It chooses the plural form, and fills in {count}.
func (l Language) Count(key string, n int, pairs ...string) string {
	c := l.catalogueWith(key)
	return fill(c.text(key, c.formOf(n)), append([]string{"count", l.Number(float64(n))}, pairs...))
}

// JSON returns the messages of some top-level sections as one flat object, for a
// browser. Each is a string, or an object of plural forms.
func (l Language) JSON(sections ...string) []byte {
	chosen := map[string]message{}
	for key := range English.catalogue().messages {
		if section, _, _ := strings.Cut(key, "."); slices.Contains(sections, section) {
			chosen[key] = l.catalogueWith(key).messages[key]
		}
	}
	data, _ := json.Marshal(chosen) // strings always encode
	return data
}

// fill replaces placeholders in one pass, so braces in a value stay as they are.
func fill(text string, pairs []string) string {
	var filled strings.Builder
	for {
		before, rest, _ := strings.Cut(text, "{")
		name, after, found := strings.Cut(rest, "}")
		if !found {
			return filled.String() + text
		}
		filled.WriteString(before)
		filled.WriteString(valueOf(name, pairs))
		text = after
	}
}

// valueOf returns the placeholder itself if it has no value, so that the mistake shows.
func valueOf(name string, pairs []string) string {
	for i := 0; i+1 < len(pairs); i += 2 {
		if pairs[i] == name {
			return pairs[i+1]
		}
	}
	return "{" + name + "}"
}
