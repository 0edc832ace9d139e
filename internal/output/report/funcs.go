package report

import (
	"fmt"
	"html/template"
	"math"
	"strings"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
)

// templateFuncs returns what the templates may call, for a page in a language.
// A catalogue's text is trusted as HTML, and what is filled into it is not.
func templateFuncs(l language.Language) template.FuncMap {
	return template.FuncMap{
		"say": func(key string, pairs ...any) template.HTML { return template.HTML(l.Say(key, eachAsHTML(pairs)...)) },
		"count": func(key string, n int, pairs ...any) template.HTML {
			return template.HTML(l.Count(key, n, eachAsHTML(pairs)...))
		},
		"bold":    bold,
		"number":  func(x float64) string { return number(l, x) },
		"signed":  func(x float64) string { return signed(l, x) },
		"worth":   func(x *float64) string { return worth(l, x) },
		"decimal": l.Decimal,
		"clock":   func(time string) string { return plan.Clock(l, time) },
		"scored":  words.Scored,
		"round":   func(x float64) int { return int(math.Round(x)) },
		"ordinal": func(i int) int { return i + 1 },
	}
}

// asHTML escapes a value unless it is HTML already.
func asHTML(value any) string {
	if markup, isHTML := value.(template.HTML); isHTML {
		return string(markup)
	}
	return template.HTMLEscapeString(fmt.Sprint(value))
}

func eachAsHTML(values []any) (escaped []string) {
	for _, value := range values {
		escaped = append(escaped, asHTML(value))
	}
	return escaped
}

// bold marks a value for a message, so that no catalogue needs markup.
func bold(class string, value any) template.HTML {
	return template.HTML(`<b class="` + class + `">` + asHTML(value) + "</b>")
}

func number(l language.Language, x float64) string {
	return strings.Replace(l.Number(x), "-", "−", 1)
}

// worth writes a dash for one that is not known.
func worth(l language.Language, x *float64) string {
	if x == nil {
		return "–"
	}
	return number(l, *x)
}

func signed(l language.Language, x float64) string {
	if math.Round(x) > 0 {
		return "+" + number(l, x)
	}
	return number(l, x)
}
