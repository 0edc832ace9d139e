package scenario

import (
	"bytes"
	"context"
	"maps"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/archipel/archipel/internal/language"
)

// Draft is a scenario's text as a program changes it, key by key. It never changes: each change
// returns another. What comes from the text keeps its lines there, for messages.
type Draft struct {
	name   string
	values map[string]*yaml.Node // with no aliases
}

// ReadDraft checks a text's syntax and its top-level keys. It need not have all that a scenario needs.
func ReadDraft(name string, text []byte) (Draft, error) {
	root, err := parseYAML(name, text)
	if err != nil {
		return Draft{}, err
	}
	d := Draft{name, map[string]*yaml.Node{}}
	for key, v := range root.object(scenarioKeys...).members {
		if v.given() {
			d.values[key] = expanded(v.node)
		}
	}
	return d, root.doc.err
}

// expanded returns a copy of a tree with no aliases, anchors or comments.
func expanded(n *yaml.Node) *yaml.Node {
	n = unalias(n)
	plain := &yaml.Node{Kind: n.Kind, Style: n.Style, Tag: n.Tag, Value: n.Value, Line: n.Line}
	for _, child := range n.Content {
		plain.Content = append(plain.Content, expanded(child))
	}
	return plain
}

// Has reports whether a key has a value.
func (d Draft) Has(key string) bool { return d.values[key] != nil }

// Language returns the draft's language. One that is unknown is refused when the draft is read.
func (d Draft) Language() language.Language {
	return parsed(d.root().object().get("language"), language.English, language.Parse)
}

// Without returns the draft less some keys.
func (d Draft) Without(keys ...string) Draft {
	d.values = maps.Clone(d.values)
	for _, key := range keys {
		delete(d.values, key)
	}
	return d
}

// Along returns the draft with what another has under some keys.
func (d Draft) Along(other Draft, keys ...string) Draft {
	for _, key := range keys {
		d = d.withNode(key, other.values[key])
	}
	return d
}

// With returns a draft in which a key has a value, which is one that YAML can encode.
func With[T any](d Draft, key string, value T) Draft { return d.withNode(key, nodeOf(value)) }

func (d Draft) withNode(key string, n *yaml.Node) Draft {
	d.values = maps.Clone(d.values)
	d.values[key] = n
	return d
}

// nodeOf returns a value as a tree that is on no line.
func nodeOf[T any](value T) *yaml.Node {
	n := new(yaml.Node)
	_ = n.Encode(value) // which fails only on types that no scenario has
	var clearLines func(*yaml.Node)
	clearLines = func(n *yaml.Node) {
		n.Line = 0
		for _, child := range n.Content {
			clearLines(child)
		}
	}
	clearLines(n)
	return n
}

func scalar(text string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
}

// mapping returns a tree with those of some keys that have values, in turn.
func mapping(keys []string, values map[string]*yaml.Node) *yaml.Node {
	n := &yaml.Node{Kind: yaml.MappingNode}
	for _, key := range keys {
		if v := values[key]; v != nil {
			n.Content = append(n.Content, &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: key, Line: v.Line}, v)
		}
	}
	return n
}

func (d Draft) root() value {
	return (&document{name: d.name}).value("the scenario", mapping(scenarioKeys, d.values))
}

// Text returns the draft as a scenario's file.
func (d Draft) Text() []byte {
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	_ = encoder.Encode(d.root().node) // a tree that was read, or made by nodeOf, encodes
	return text.Bytes()
}

// Files is NamedFiles for a draft.
func (d Draft) Files() ([]File, error) { return namedFiles(d.root()) }

// Read is Parse for a draft.
func (d Draft) Read(ctx context.Context, files Files) (*Scenario, error) {
	return (&parser{ctx: ctx, files: files}).read(d.root())
}

// ReadOngoing is Read for incidents that were declared some time ago. One that lies in the past is left out, and not refused.
func (d Draft) ReadOngoing(ctx context.Context, files Files) (*Scenario, error) {
	return (&parser{ctx: ctx, files: files, ongoing: true}).read(d.root())
}

// Declaration is an entry of a scenario's incidents, as it is written.
type Declaration struct {
	Kind      Kind     `json:"kind" yaml:"kind"`
	Routes    []string `json:"routes,omitempty" yaml:"routes,omitempty,flow"`
	From      string   `json:"from,omitempty" yaml:"from,omitempty"`
	To        string   `json:"to,omitempty" yaml:"to,omitempty"`
	Factor    float64  `json:"factor,omitempty" yaml:"factor,omitempty"`
	Stops     []string `json:"stops,omitempty" yaml:"stops,omitempty,flow"`
	PerHour   float64  `json:"per_hour,omitempty" yaml:"per_hour,omitempty"`
	Trip      string   `json:"trip,omitempty" yaml:"trip,omitempty"`
	StartTime string   `json:"start_time,omitempty" yaml:"start_time,omitempty"`
	Stop      string   `json:"stop,omitempty" yaml:"stop,omitempty"`
	By        string   `json:"by,omitempty" yaml:"by,omitempty"`
	Start     string   `json:"start,omitempty" yaml:"start,omitempty"`
	End       string   `json:"end,omitempty" yaml:"end,omitempty"`
}

// Declared returns a draft's date, its now and its incidents, as they are written.
func (d Draft) Declared() (date, now string, incidents []Declaration, err error) {
	top := d.root().object()
	for _, v := range top.get("incidents").atMost(maxIncidents) {
		o := v.labelled("an incident").object()
		text := func(key string) string { return o.get(key).text() }
		incidents = append(incidents, Declaration{
			Kind: Kind(text("kind")), Routes: o.get("routes").texts(), From: text("from"), To: text("to"), Stops: o.get("stops").texts(),
			Factor: o.get("factor").number(0, maxFactor), PerHour: o.get("per_hour").number(0, maxAmount),
			Trip: text("trip"), StartTime: text("start_time"), Stop: text("stop"), By: text("by"), Start: text("start"), End: text("end"),
		})
	}
	return top.get("date").text(), top.get("now").text(), slices.Clip(incidents), top.doc.err
}

func (v value) texts() (texts []string) {
	for _, element := range v.list() {
		texts = append(texts, element.text())
	}
	return texts
}
