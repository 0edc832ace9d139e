package words

import "github.com/archipel/archipel/internal/plan"

// Scored says how many plans a search has tried: "4,200 plans scored", or "9,000 plans sketched and 310 scored".
func Scored(p *plan.Plan) string {
	l, s := p.Language, p.Search
	sketched := l.Count("overview.sketched", s.Estimates)
	switch {
	case s.Estimates == 0:
		return l.Count("overview.scored", s.Evaluations)
	case s.Evaluations == 0:
		return sketched
	}
	return l.Count("overview.also_scored", s.Evaluations, "sketched", sketched)
}
