package plan

import (
	"slices"
	"time"

	"github.com/archipel/archipel/internal/language"
)

// Warn adds a warning in the plan's language, and keeps its translations.
func (p *Plan) Warn(say func(language.Language) string) {
	text := language.Each(say)
	p.Warnings, p.warningTexts = append(p.Warnings, text.In(p.Language)), append(p.warningTexts, text)
}

// SetLate notes by how much the plan is late, with a warning that takes the place of any from an earlier call.
func (p *Plan) SetLate(by time.Duration, say func(language.Language) string) {
	if i := slices.Index(p.Warnings, p.lateWarning); i >= 0 {
		p.Warnings = slices.Delete(p.Warnings, i, i+1)
	}
	p.Warn(say)
	p.Search.LateSeconds, p.lateWarning = by.Seconds(), p.Warnings[len(p.Warnings)-1]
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
