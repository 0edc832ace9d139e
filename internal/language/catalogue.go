package language

import (
	"embed"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/feature/plural"
	bcp47 "golang.org/x/text/language"
	localized "golang.org/x/text/message"
)

//go:embed *.yaml
var files embed.FS

// catalogue is all that is known of one language.
type catalogue struct {
	tag      bcp47.Tag
	printer  *localized.Printer
	messages map[string]message // by key
}

// message has a text for each plural form. One that does not vary has only otherForm.
type message map[string]string

const otherForm = "other"

var formNames = []string{plural.Other: otherForm, plural.Zero: "zero", plural.One: "one", plural.Two: "two", plural.Few: "few", plural.Many: "many"}

// MarshalJSON writes a message that does not vary as a string.
func (m message) MarshalJSON() ([]byte, error) {
	if len(m) == 1 {
		return json.Marshal(m[otherForm])
	}
	return json.Marshal(map[string]string(m))
}

// catalogues panics on a malformed file: the files are part of the program, and any test finds it.
var catalogues = sync.OnceValue(func() map[Language]*catalogue {
	all := map[Language]*catalogue{}
	entries, _ := files.ReadDir(".")
	for _, entry := range entries {
		tag := strings.TrimSuffix(entry.Name(), ".yaml")
		text, _ := files.ReadFile(entry.Name())
		c, err := parseCatalogue(bcp47.MustParse(tag), text)
		if err != nil {
			panic(fmt.Errorf("%s: %w", entry.Name(), err))
		}
		all[Language(tag)] = c
	}
	return all
})

func parseCatalogue(tag bcp47.Tag, text []byte) (*catalogue, error) {
	var sections map[string]any
	if err := yaml.Unmarshal(text, &sections); err != nil {
		return nil, err
	}
	c := &catalogue{tag: tag, printer: localized.NewPrinter(tag), messages: map[string]message{}}
	return c, c.addAll("", sections)
}

func (c *catalogue) addAll(prefix string, entries map[string]any) error {
	for name, entry := range entries {
		if err := c.add(prefix+name, entry); err != nil {
			return err
		}
	}
	return nil
}

func (c *catalogue) add(key string, entry any) error {
	switch entry := entry.(type) {
	case string:
		c.messages[key] = message{otherForm: entry}
	case map[string]any:
		forms, isPlural := pluralForms(entry)
		if !isPlural {
			return c.addAll(key+".", entry)
		}
		c.messages[key] = forms
	default:
		return fmt.Errorf("%s is neither a text nor a map with texts for keys; put it in quotes", key)
	}
	return nil
}

// pluralForms reports whether a map is one message: it has nothing but texts named after plural forms.
func pluralForms(entries map[string]any) (message, bool) {
	forms := message{}
	for name, entry := range entries {
		text, isText := entry.(string)
		if !isText || !slices.Contains(formNames, name) {
			return nil, false
		}
		forms[name] = text
	}
	return forms, true
}

func (l Language) catalogue() *catalogue {
	if c := catalogues()[l]; c != nil {
		return c
	}
	return catalogues()[English]
}

// catalogueWith returns the language's catalogue if that has a key, and otherwise the English one.
func (l Language) catalogueWith(key string) *catalogue {
	if c := l.catalogue(); c.messages[key] != nil {
		return c
	}
	return English.catalogue()
}

func (c *catalogue) text(key, form string) string {
	for _, form := range []string{form, otherForm} {
		if text, found := c.messages[key][form]; found {
			return text
		}
	}
	return key
}

// formOf returns the plural form that a whole number takes.
func (c *catalogue) formOf(n int) string {
	return formNames[plural.Cardinal.MatchPlural(c.tag, max(n, -n), 0, 0, 0, 0)]
}
