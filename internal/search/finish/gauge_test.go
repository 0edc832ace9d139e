package finish

import (
	"testing"

	"github.com/archipel/archipel/internal/model/traffic"
	"github.com/archipel/archipel/internal/testenv/problemtest"
)

func TestAGaugeMeasuresTheDamageHoweverFewItsDays(t *testing.T) {
	p := problemtest.Compile(t, problemtest.ClosedSection("").Write(t))
	for _, days := range []int{traffic.Cycle, 2 * traffic.Cycle} {
		if got, err := NewGauge(p, days).Measure(t.Context(), p.Idle()); err != nil || got.Days != days || got.Damage <= 0 || got.Gain != 0 {
			t.Errorf("over %d days, no plan has the figures %+v: %v", days, got, err)
		}
	}
}
