package language

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var placeholder = regexp.MustCompile(`\{\w+\}`)

// placeholders lists those of all of a message's forms. Any message may show its
// count or not, and the clock has two ways to write the hour.
func placeholders(m message) []string {
	text := strings.NewReplacer("{count}", "", "{hh}", "{h}").Replace(strings.Join(slices.Collect(maps.Values(m)), " "))
	return slices.Compact(slices.Sorted(slices.Values(placeholder.FindAllString(text, -1))))
}

func TestEveryCatalogueHasTheEnglishMessages(t *testing.T) {
	english := English.catalogue().messages
	for l, c := range catalogues() {
		for key := range english {
			if c.messages[key] == nil {
				t.Errorf("%s.yaml lacks %s", l, key)
			}
		}
		for key, m := range c.messages {
			if english[key] == nil {
				t.Errorf("%s.yaml has %s, and en.yaml does not", l, key)
			} else if got, want := placeholders(m), placeholders(english[key]); !slices.Equal(got, want) {
				t.Errorf("%s.yaml: %s has the placeholders %v, and in English %v", l, key, got, want)
			}
		}
	}
}

func TestPluralsHaveTheFormsOfTheirLanguage(t *testing.T) {
	for l, c := range catalogues() {
		needed := map[string]bool{otherForm: true}
		for n := range 1000 {
			needed[c.formOf(n)] = true
		}
		for key, m := range c.messages {
			for form := range needed {
				if _, found := m[form]; !found && (len(m) > 1 || form == otherForm) {
					t.Errorf("%s.yaml: %s lacks the plural form %q", l, key, form)
				}
			}
		}
	}
}

func TestFrenchTypography(t *testing.T) {
	for fault, pattern := range map[string]*regexp.Regexp{
		"needs a no-break space":                    regexp.MustCompile(`[^\x{a0}][;!?%»]|[^\x{a0}]:(\s|$)|«[^\x{a0}]`),
		"has an English apostrophe or quote":        regexp.MustCompile(`['"“”]`),
		"would have to elide or contract with name": regexp.MustCompile(`(^| )(de|à|que|jusqu’à) \{(stops?|from|to|via|terminus|termini|street|left_out)\}`),
	} {
		for key, m := range french.catalogue().messages {
			for _, text := range m {
				if pattern.MatchString(text) {
					t.Errorf("fr.yaml: %s %s: %q", key, fault, text)
				}
			}
		}
	}
}
