package wire

import (
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/migration"
)

// EncodeMigrants returns a frame of one job's migrants.
func EncodeMigrants(job string, migrants []migration.Migrant) []byte {
	w := newWriter(kindMigrants, job)
	for _, m := range migrants {
		w = w.text(m.From).gain(m.Gain).bytes(m.Genes)
	}
	return w.withChecksum()
}

// DecodeMigrants reads a frame of this job's migrants, and refuses any other bytes.
func DecodeMigrants(job string, frame []byte) ([]migration.Migrant, error) {
	return decode(frame, kindMigrants, job, func(r *reader) migration.Migrant {
		return migration.Migrant{From: r.text(), Gain: r.gain(), Genes: r.bytes()}
	})
}

// EncodeReports returns a frame of reports on one job. In VehicleVersion it leaves out
// the scores, their days and the operators, and does not tell empty genes from none.
func EncodeReports(job string, v Version, reports []plan.IslandReport) []byte {
	k, write := kindScoredReports, writer.scoredReport
	if v == VehicleVersion {
		k, write = kindReports, writer.report
	}
	w := newWriter(k, job)
	for _, r := range reports {
		w = write(w, r)
	}
	return w.withChecksum()
}

// DecodeReports reads a frame of reports on this job, in either version, and refuses any other bytes.
func DecodeReports(job string, frame []byte) ([]plan.IslandReport, error) {
	if len(frame) > 1 && kind(frame[1]) == kindScoredReports {
		return decode(frame, kindScoredReports, job, (*reader).scoredReport)
	}
	return decode(frame, kindReports, job, (*reader).report)
}

func (w writer) report(r plan.IslandReport) writer {
	return w.text(r.Worker).text(r.Island).gain(r.Gain).bytes(r.Genes).
		count(r.Generations).count(r.Evaluations).count(r.MigrantsAccepted).count(r.MigrantsDropped).flag(r.Done)
}

func (r *reader) report() plan.IslandReport {
	return plan.IslandReport{
		Worker: r.text(), Island: r.text(), Gain: r.gain(), Genes: r.bytes(),
		Generations: r.count(), Evaluations: r.count(), MigrantsAccepted: r.count(), MigrantsDropped: r.count(),
		Done: r.flag(),
	}
}

// scoredReport also says whether there are genes. Those of the plan that says nothing are
// empty, and an island goes back to that plan when more days show that its orders lose.
func (w writer) scoredReport(r plan.IslandReport) writer {
	w = w.report(r).gain(r.Score).count(r.Days).flag(r.Genes != nil).count(r.Estimates).count(len(r.Operators))
	for _, o := range r.Operators {
		w = w.text(o.Name).text(o.ScoredOn).count(o.Tries).count(o.Improvements).gain(o.Gain)
	}
	return w
}

func (r *reader) scoredReport() plan.IslandReport {
	report := r.report()
	report.Score, report.Days = r.gain(), r.count()
	hasGenes := r.flag()
	if hasGenes && report.Genes == nil {
		report.Genes = []byte{}
	}
	report.Estimates = r.count()
	for left := r.count(); left > 0 && !r.failed; left-- {
		report.Operators = append(report.Operators, plan.Operator{Name: r.text(), ScoredOn: r.text(), Tries: r.count(), Improvements: r.count(), Gain: r.gain()})
	}
	return report
}
