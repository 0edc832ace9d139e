package incidents

import (
	"math"
	"slices"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/output"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/transit"
)

// wording is an order as people hear it and see it.
type wording struct {
	Subject language.Text `json:"subject"`
	Action  language.Text `json:"action"`
	// Header and Description are the message to passengers. They are nil for an order that those cannot see.
	Header      language.Text `json:"header,omitempty"`
	Description language.Text `json:"description,omitempty"`

	Time     string       `json:"time"`  // when its first vehicle acts on it
	Until    string       `json:"until"` // and its last
	Vehicles int          `json:"vehicles"`
	Calls    []string     `json:"calls"`         // the ids of the stops of a hold, of a detour with its ends, or of a shuttle's line
	Way      [][2]float64 `json:"way,omitempty"` // the latitudes and longitudes along those
}

// text returns the whole order.
func (w wording) text() language.Text {
	return language.Each(func(l language.Language) string {
		return l.Say("vehicle.told", "vehicle", w.Subject.In(l), "action", w.Action.In(l))
	})
}

// wordings returns the wording of each order, by its number.
func (d described) wordings() map[int]wording {
	all := map[int]wording{}
	for _, l := range language.All() {
		translated := words.Translate(d.Outcome, l)
		messages := output.Messages(translated)
		for i, o := range translated.Plan.Orders {
			w, isKnown := all[d.numbers[i]]
			if !isKnown {
				w = d.newWording(i)
			}
			if slices.Index(d.numbers, d.numbers[i]) < i { // a hold inside the order
				w.Action[l] += l.Say("language.list.semicolon") + o.Action
				continue
			}
			w.Subject[l], w.Action[l] = o.Subject, o.Action
			if m := messages[i]; m.Header != "" {
				w.Header[l], w.Description[l] = m.Header, m.Description
			}
			all[d.numbers[i]] = w
		}
	}
	return all
}

// newWording returns all of an order's wording but its words.
func (d described) newWording(i int) wording {
	o, scope := d.Plan.Orders[i], d.Orders[i]
	w := wording{
		Subject: language.Text{}, Action: language.Text{}, Header: language.Text{}, Description: language.Text{},
		Time: o.Time, Until: o.Until, Vehicles: o.Vehicles,
	}
	calls := d.Calls(scope.Stretches[0])
	if o.Kind == plan.ShuttleOrder {
		calls = d.ShuttleLine(scope)
	}
	for k, call := range calls {
		w.Calls = append(w.Calls, d.Stops[call.Stop].ID)
		var path []transit.Position
		if k > 0 {
			path = d.Atlas.OffRoute(transit.Link{From: calls[k-1].Stop, To: call.Stop})
		}
		for _, at := range append(path, d.Stops[call.Stop].Position) {
			w.Way = append(w.Way, [2]float64{toAboutAMetre(at.Lat), toAboutAMetre(at.Lon)})
		}
	}
	w.Way = slices.Compact(w.Way)
	return w
}

func toAboutAMetre(degrees float64) float64 { return math.Round(degrees*1e5) / 1e5 }
