package output

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
)

// Summary tells a controller what the incidents cost, what the plan wins back
// and which orders to give. It is safe to print on a terminal.
func Summary(p *plan.Plan) string {
	s := summary{plan: p}
	s.damage()
	if len(p.Instructions) > 0 {
		s.gain()
	}
	s.advice()
	s.orders()
	s.lapsed()
	if len(p.Instructions) > 0 {
		s.criteria()
	}
	if words.IsLong(p) {
		s.instructions()
	}
	s.flexibility()
	s.search()
	return s.text.String()
}

type summary struct {
	plan *plan.Plan
	text strings.Builder
}

func (s *summary) line(format string, args ...any) {
	s.text.WriteString(strings.TrimRight(input.Printable(fmt.Sprintf(format, args...)), " ") + "\n")
}

func (s *summary) damage() {
	p := s.plan
	for _, incident := range p.Incidents {
		s.line("%s", incident)
	}
	if len(p.Incidents) > 0 {
		s.line("")
	}
	if p.DemandEstimated {
		s.line("Demand is estimated from the timetable, so every figure here is an estimate.")
	}
	damage := p.Headline().Damage
	if math.Round(damage) < 0 { // on the street, a slight disturbance is lost in the noise
		s.line("With no plan, the disturbance costs nothing that can be measured.")
		return
	}
	s.line("With no plan, the disturbance costs %s passenger-minutes.", words.Thousands(damage))
}

func (s *summary) gain() {
	p, headline, source := s.plan, s.plan.Headline(), "by the forecast"
	if p.Street != nil {
		source = "on the street"
	}
	if headline.Gain < 0 {
		s.line("The plan makes it worse: a gain of %s %s, with %s.", words.Thousands(headline.Gain), source, words.Size(p))
	} else if share := words.Share(headline); share != "" {
		s.line("The plan wins back %s (%s) %s, with %s.", words.Thousands(headline.Gain), share, source, words.Size(p))
	} else {
		s.line("The plan wins back %s %s, with %s.", words.Thousands(headline.Gain), source, words.Size(p))
	}
	if street := p.Street; street != nil {
		s.line("Over %s, its gain was %s on the worst and %s on the best.",
			words.Counted(street.Days, "simulated day"), words.Thousands(street.Low), words.Thousands(street.High))
		s.line("The forecast, in which all runs to time and everybody knows the plan, is a gain of %s on a cost of %s.",
			words.Thousands(p.Gain), words.Thousands(p.Damage))
	} else if r := p.Range; r != nil {
		s.line("In %d trials with noise in running times and demand, the gain was between %s and %s.", r.Samples, words.Thousands(r.Low), words.Thousands(r.High))
	}
}

// advice says that there is nothing to say, or else how the orders differ from those already given.
func (s *summary) advice() {
	if nothing := words.NothingToSay(s.plan); nothing != "" {
		s.line("%s", nothing)
	} else if revision := words.Revision(s.plan); revision != "" {
		s.line("%s", revision)
	}
}

func (s *summary) orders() {
	for _, group := range words.GroupOrders(s.plan) {
		s.line("")
		excerpt := group.Excerpt()
		if len(excerpt) == len(group.Orders) {
			s.line("%s", group.Title)
		} else {
			s.line("%s (the main %d of %s; orders.csv has them all)", group.Title, len(excerpt), words.Thousands(float64(len(group.Orders))))
		}
		for _, order := range excerpt {
			s.order(order)
		}
	}
}

func (s *summary) order(o words.NumberedOrder) {
	const indent = "            " // as wide as the number and the time
	if o.Number == 0 {
		s.line("     %s  %s", plan.Clock(s.plan.Language, o.Time), o.Text)
		return
	}
	s.line("%3d  %s  %s", o.Number, plan.Clock(s.plan.Language, o.Time), o.Text)
	if o.Replaces != "" {
		s.line("%sin place of: %s", indent, o.Replaces)
	}
	notes := words.Counted(o.Vehicles, "vehicle")
	if o.Worth != nil {
		notes += ", worth " + words.Thousands(*o.Worth)
		if o.WorthIsForecast {
			notes += " by the forecast"
		}
	}
	s.line("%s[%s]", indent, notes)
}

func (s *summary) criteria() {
	p := s.plan
	s.line("")
	s.line("Won in the forecast, by criterion (the first three before their weights)")
	for _, c := range []struct {
		name, meaning string
		won           float64
	}{
		{"regularity", "waiting for a departure", p.Criteria.Regularity},
		{"transfer", "waiting for a connection", p.Criteria.Transfer},
		{"punctuality", "riding, and lateness on board", p.Criteria.Punctuality},
		{"stranded", "walking, or giving up", p.Criteria.Stranded},
		{"changes", "changing vehicles", p.Criteria.Changes},
	} {
		s.line("  %-12s %10s  %s", c.name, words.Thousands(c.won), c.meaning)
	}
}

// instructions lists the vehicles in the order of their first instructions.
func (s *summary) instructions() {
	var vehicles []string
	byVehicle := map[string][]int{}
	for i, in := range s.plan.Instructions {
		if byVehicle[in.Vehicle] == nil {
			vehicles = append(vehicles, in.Vehicle)
		}
		byVehicle[in.Vehicle] = append(byVehicle[in.Vehicle], i)
	}
	s.line("")
	s.line("%s, vehicle by vehicle, with their worth by the forecast", words.Counted(len(s.plan.Instructions), "instruction"))
	if list := s.plan.Shortlist; list != nil {
		s.line("The %d most useful, marked *, win %s on their own.", len(list.Instructions), words.Thousands(list.Gain))
	}
	s.line("")
	for _, vehicle := range vehicles {
		s.line("%s", vehicle)
		for _, i := range byVehicle[vehicle] {
			s.instruction(i)
		}
	}
}

func (s *summary) instruction(i int) {
	in, mark, notes := s.plan.Instructions[i], " ", ""
	if list := s.plan.Shortlist; list != nil && slices.Contains(list.Instructions, i) {
		mark = "*"
	}
	if in.Worth != nil {
		notes += "  [worth " + words.Thousands(*in.Worth) + "]"
	}
	if in.Given {
		notes += "  [already given]"
	}
	s.line("  %s %s  %s%s", mark, plan.Clock(s.plan.Language, in.Time), in.Action, notes)
}

func (s *summary) lapsed() {
	lapsed := s.plan.Lapsed()
	if len(lapsed) == 0 {
		return
	}
	s.line("")
	s.line("Withdrawn instructions: tell these drivers")
	for _, o := range lapsed {
		s.line("    %s  %s: %s", plan.Clock(s.plan.Language, o.Time), o.Vehicle, o.Action)
	}
}

func (s *summary) flexibility() {
	if s.plan.DerivedFlexibility == "" {
		return
	}
	s.line("")
	s.line("The scenario gives no flexibility, so this was derived. Paste it there to change it.")
	s.line("")
	for yaml := range strings.Lines(s.plan.DerivedFlexibility) {
		s.line("%s", yaml)
	}
}

func (s *summary) search() {
	search := s.plan.Search
	if search.StoppedBy == "" {
		return
	}
	s.line("")
	s.line("%s in %.1f s on %s (%s, seed %d); %s.",
		words.Scored(search), search.Seconds, words.Counted(search.Islands, "island"), search.Mode, search.Seed,
		map[string]string{
			plan.StoppedByTimeLimit:   "stopped at the time limit",
			plan.StoppedByGenerations: "stopped at the last generation",
			plan.StoppedByInterrupt:   "interrupted",
			plan.StoppedByConvergence: "converged",
		}[search.StoppedBy])
}
