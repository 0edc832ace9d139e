package plan

import (
	"slices"

	"github.com/archipel/archipel/internal/language"
)

// Warn adds a warning in the plan's language, and keeps its translations.
func (p *Plan) Warn(say func(language.Language) string) {
	text := language.Each(say)
	p.Warnings, p.warningTexts = append(p.Warnings, text.In(p.Language)), append(p.warningTexts, text)
}

// WarningsIn returns the warnings, with those that came from Warn in another language.
func (p *Plan) WarningsIn(l language.Language) []string {
	warnings := slices.Clone(p.Warnings)
	for _, text := range p.warningTexts {
		if i := slices.Index(p.Warnings, text.In(p.Language)); i >= 0 {
			warnings[i] = text.In(l)
		}
	}
	return warnings
}
