package search

import (
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/island"
)

// reportIfDue reports a new best soon, and the counts alone less often.
func (s *searcher) reportIfDue() {
	if s.island == nil { // island.New is scoring its first individual
		return
	}
	_, score := s.island.Best()
	since := s.task.Now().Sub(s.reportedAt)
	if since < min(reportSpacing*s.reportTook, longestReportSpacing) {
		return
	}
	if since >= maxReportInterval || since >= minReportInterval && score > s.status.Score {
		s.report()
	}
}

func (s *searcher) report() {
	began := s.task.Now()
	best, score := s.island.Best()
	if s.status.Genes == nil || score != s.status.Score {
		s.status.Genes, s.status.Gain, s.status.Score = s.scheme.Encode(best), s.method.gain(best, score), score
	}
	s.method.count(&s.status)
	s.reportedAt = s.task.Now()
	s.reportTook = s.reportedAt.Sub(began)
	s.task.Report(s.status)
}

// operatorsOf returns what the operators of a population have done, with what scores its individuals.
func operatorsOf(is *island.Island, scoredOn string) (operators []plan.Operator) {
	for _, o := range is.Operators() {
		operators = append(operators, plan.Operator{Name: o.Name, ScoredOn: scoredOn, Tries: o.Tries, Improvements: o.Improvements, Gain: o.Gain})
	}
	return operators
}
