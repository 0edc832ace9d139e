package scenario

import (
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/archipel/archipel/internal/read/input"
	"github.com/archipel/archipel/internal/transit"
)

// document is a scenario's text as it is read. It keeps the first fault that it
// is told of, so that its readers need not check each value: after a fault they
// go on with zero values, and their result is thrown away.
type document struct {
	name string
	err  error
}

// value is what a key holds, or an element of a list. It is read as text and
// never by YAML's types, so that 007 stays 007.
type value struct {
	doc  *document
	key  string
	line int
	node *yaml.Node // nil if the key is absent or blank
}

// object is a mapping whose keys have been checked.
type object struct {
	value
	members map[string]value
}

var yamlFault = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)

// parseYAML returns the root of a YAML or JSON text.
func parseYAML(name string, file []byte) (value, error) {
	if len(file) > MaxBytes {
		return value{}, input.TooLarge(name, MaxBytes)
	}
	text := strings.TrimRight(input.Decode(file), "\x1a\x00")
	root, err := soleDocument(text)
	if err != nil {
		root, err = soleDocument(input.TidyYAML(text))
	}
	if errors.Is(err, io.EOF) {
		return value{}, input.Errorf(name, 0, "is empty; `archipel init` writes a scenario to start from")
	}
	if err != nil {
		line := 0
		if m := yamlFault.FindStringSubmatch(err.Error()); m != nil {
			line, _ = strconv.Atoi(m[1])
		}
		cause := yamlFault.ReplaceAllString(err.Error(), "")
		if strings.HasPrefix(cause, "unknown anchor") && strings.Contains(text, "headers") { // its name may be a header's secret
			cause = "an alias has no anchor; put quotes round a value that starts with *"
		}
		return value{}, input.Errorf(name, line, "is not valid YAML: %s", cause)
	}
	doc, budget := &document{name: name}, maxValues
	doc.checkLimits(root, 0, &budget)
	return doc.value("the scenario", root), doc.err
}

func soleDocument(text string) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var first, second yaml.Node
	if err := decoder.Decode(&first); err != nil {
		return nil, err
	}
	switch err := decoder.Decode(&second); {
	case err == nil && second.Content[0].ShortTag() != "!!null":
		return nil, errors.New("yaml: line " + strconv.Itoa(second.Line) + ": a second document starts here")
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	}
	return first.Content[0], nil
}

// checkLimits fails if a tree, with its aliases expanded, is too deep or has more values than budget.
func (d *document) checkLimits(n *yaml.Node, depth int, budget *int) {
	*budget--
	switch {
	case depth > maxDepth:
		d.fail(input.Errorf(d.name, n.Line, "values are nested deeper than the limit of %d", maxDepth))
	case *budget < 0:
		d.fail(input.Errorf(d.name, n.Line, "there are more values, with aliases expanded, than the limit of %d", maxValues))
	}
	for _, child := range unalias(n).Content {
		if d.err == nil {
			d.checkLimits(child, depth+1, budget)
		}
	}
}

func unalias(n *yaml.Node) *yaml.Node {
	if n.Alias != nil {
		return n.Alias
	}
	return n
}

func (d *document) fail(err error) {
	if d.err == nil {
		d.err = err
	}
}

func (d *document) value(key string, n *yaml.Node) value {
	v := value{d, key, n.Line, unalias(n)}
	if v.node.ShortTag() == "!!null" {
		v.node = nil
	}
	return v
}

func (v value) given() bool { return v.node != nil }

func (v value) is(kind yaml.Kind) bool { return v.given() && v.node.Kind == kind }

func (v value) errorf(format string, args ...any) error {
	return input.Errorf(v.doc.name, v.line, format, args...)
}

func (v value) fail(format string, args ...any) { v.doc.fail(v.errorf(format, args...)) }

// object reads a mapping that may have only these keys, or any if none is given.
func (v value) object(keys ...string) object {
	o := object{v, map[string]value{}}
	if v.given() && !v.is(yaml.MappingNode) {
		v.fail("%s must be keys with values, as in {key: value}", v.key)
	} else if v.given() {
		o.collect(keys)
	}
	return o
}

func (o object) collect(keys []string) {
	var merged []value
	for pair := range slices.Chunk(o.node.Content, 2) {
		at, key := o.doc.value("a key", pair[0]), unalias(pair[0]).Value
		_, repeated := o.members[key]
		switch {
		case key == "<<":
			merged = o.doc.value(key, pair[1]).list()
		case keys != nil && strings.Contains(key, ":"): // what follows may be a secret
			at.fail("%.60q must be followed by a colon and a space", key[:strings.Index(key, ":")])
		case repeated:
			at.fail("%.60q is given twice", key)
		case keys != nil && !slices.Contains(keys, key):
			at.fail("%s has no key %.60q%s", o.key, key, hint(key, keys))
		default:
			o.members[key] = o.doc.value(key, pair[1])
		}
	}
	for _, base := range merged {
		for key, member := range base.object(keys...).members {
			if _, overridden := o.members[key]; !overridden {
				o.members[key] = member
			}
		}
	}
}

// hint suggests the word that was probably meant, or else lists the valid ones.
func hint(wrong string, words []string) string {
	if suggestion := input.Suggest(wrong, slices.Values(words)); suggestion != "" {
		return suggestion
	}
	return "; use " + input.List(words, "or")
}

func (o object) get(key string) value {
	if member, ok := o.members[key]; ok {
		return member
	}
	return value{o.doc, key, o.line, nil}
}

// need is get for a key that must have a value.
func (o object) need(key string) value {
	member := o.get(key)
	if !member.given() || member.is(yaml.SequenceNode) && len(member.node.Content) == 0 {
		member.fail("%s needs %q", o.key, key)
	}
	return member
}

// list reads a sequence. A single value is a list of one.
func (v value) list() []value {
	if !v.given() {
		return nil
	}
	if !v.is(yaml.SequenceNode) {
		return []value{v}
	}
	elements := make([]value, len(v.node.Content))
	for i, n := range v.node.Content {
		elements[i] = v.doc.value(v.key, n)
		if !elements[i].given() {
			elements[i].fail("%s has a blank entry", v.key)
		}
	}
	return elements
}

// atMost is list with a limit.
func (v value) atMost(limit int) []value {
	elements := v.list()
	if len(elements) > limit {
		v.fail("%s has more entries than the limit of %d", v.key, limit)
		return nil
	}
	return elements
}

// labelled gives a value the name by which messages speak of it.
func (v value) labelled(name string) value {
	v.key = name
	return v
}

func (v value) text() string {
	if !v.given() {
		return ""
	}
	if !v.is(yaml.ScalarNode) {
		v.fail("%s must be a single value", v.key)
	}
	return strings.TrimSpace(v.node.Value)
}

// parsed reads a value's text with a parser, or returns the default if it has none.
func parsed[T any](v value, otherwise T, parse func(string) (T, error)) T {
	if !v.given() {
		return otherwise
	}
	result, err := parse(v.text())
	if err != nil {
		v.fail("%s: %w", v.key, err)
		return otherwise
	}
	return result
}

func (v value) clock(otherwise transit.Seconds) transit.Seconds {
	return parsed(v, otherwise, input.Clock)
}

func (v value) duration(otherwise, limit transit.Seconds) transit.Seconds {
	d := parsed(v, otherwise, input.Duration)
	if d > limit {
		v.fail("%s is longer than the limit of %d hours", v.key, limit/transit.Hour)
	}
	return d
}

func (v value) number(otherwise, limit float64) float64 {
	n := parsed(v, otherwise, input.Notation{}.Number)
	if v.given() && n < 0 {
		v.fail("%s may not be negative", v.key)
	} else if n > limit {
		v.fail("%s is more than the limit of %.0f", v.key, limit)
	}
	return n
}

func (v value) count(otherwise, limit int) int {
	n := v.number(float64(otherwise), float64(limit))
	if n != math.Trunc(n) {
		v.fail("%s must be a whole number", v.key)
	}
	return int(n)
}

// positive returns n, which was read from v, and fails if it is zero.
func positive[T ~int | ~int32 | ~float64](v value, n T) T {
	if n == 0 {
		v.fail("%s must be positive", v.key)
	}
	return n
}
