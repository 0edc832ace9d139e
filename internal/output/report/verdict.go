package report

import (
	"cmp"

	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
)

// verdict sets the gain against the damage: the street's if the plan has them, or else the forecast's.
type verdict struct {
	plan.Headline
	Share   string // "37%", or empty unless the gain lies between 0 and the damage
	Size    string // "7 orders"
	Advice  string // that there is nothing to say, or how the orders differ from the earlier ones
	MayHarm bool   // it loses on its worst day or trial
	Bars    bars
}

// bars are lengths on one scale, in percent. The range starts at Low and is Spread long.
type bars struct{ Damage, Gain, Forecast, Low, Spread float64 }

func newVerdict(p *plan.Plan) verdict {
	v := verdict{Headline: p.Headline(), Share: words.Share(p), Size: words.Size(p), Advice: cmp.Or(words.NothingToSay(p), words.Revision(p))}
	var low, high float64
	if p.Street != nil {
		low, high = p.Street.Low, p.Street.High
	} else if p.Range != nil {
		low, high = p.Range.Low, p.Range.High
	}
	v.MayHarm = low < 0
	whole := max(v.Damage, v.Gain, p.Gain, high)
	v.Bars = bars{
		Damage: percent(v.Damage, whole), Gain: percent(v.Gain, whole), Forecast: percent(p.Gain, whole),
		Low: percent(low, whole), Spread: percent(high-max(low, 0), whole),
	}
	return v
}
