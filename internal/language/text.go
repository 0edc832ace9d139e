package language

import "encoding/json"

// Text is one thing, said in each language. It is for what cannot be said again later.
type Text map[Language]string

// Each says something in every language.
func Each(say func(Language) string) Text {
	t := Text{}
	for _, l := range All() {
		t[l] = say(l)
	}
	return t
}

// In returns the text in a language, or else in English.
func (t Text) In(l Language) string {
	if text, found := t[l]; found {
		return text
	}
	return t[English]
}

// GobEncode gives the same bytes each time, which gob's own encoding of a map does not.
// A stored problem is known by its hash.
func (t Text) GobEncode() ([]byte, error) { return json.Marshal(t) }

// GobDecode reads what GobEncode wrote.
func (t *Text) GobDecode(data []byte) error { return json.Unmarshal(data, t) }
