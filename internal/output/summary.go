package output

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/output/words"
	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
)

// Summary tells a controller what the incidents cost, what the plan wins back
// and which orders to give. It is safe to print on a terminal.
func Summary(p *plan.Plan) string {
	s := summary{plan: p, Language: p.Language}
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
	language.Language
	plan *plan.Plan
	text strings.Builder
}

func (s *summary) line(format string, args ...any) {
	s.text.WriteString(strings.TrimRight(input.Printable(fmt.Sprintf(format, args...)), " ") + "\n")
}

// say writes a message on a line of its own.
func (s *summary) say(key string, pairs ...string) { s.line("%s", s.Say(key, pairs...)) }

// count is say for a message about n things.
func (s *summary) count(key string, n int, pairs ...string) { s.line("%s", s.Count(key, n, pairs...)) }

// time writes one of the plan's times, so that they line up.
func (s *summary) time(at string) string {
	return fmt.Sprintf("%*s", s.ClockWidth(), plan.Clock(s.Language, at))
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
		s.say("terminal.estimated")
	}
	damage := int(math.Round(p.Headline().Damage))
	if damage < 0 { // on the street, a slight disturbance is lost in the noise
		s.say("terminal.no_damage")
		return
	}
	s.count("terminal.damage", damage)
}

func (s *summary) gain() {
	p, key, source := s.plan, "terminal.gain", s.Say("terminal.by_forecast")
	if p.Street != nil {
		source = s.Say("terminal.on_street")
	}
	gain := s.Number(p.Headline().Gain)
	if p.Headline().Gain < 0 {
		key = "terminal.worse"
	} else if share := words.Share(p); share != "" {
		gain += " (" + share + ")"
	}
	s.say(key, "gain", gain, "source", source, "size", words.Size(p))
	if street := p.Street; street != nil {
		s.count("terminal.days", street.Days, "low", s.Number(street.Low), "high", s.Number(street.High))
		s.say("overview.forecast", "gain", s.Number(p.Gain), "damage", s.Number(p.Damage))
	} else if r := p.Range; r != nil {
		s.count("terminal.trials", r.Samples, "low", s.Number(r.Low), "high", s.Number(r.High))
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
			s.count("terminal.excerpt", len(excerpt), "title", group.Title, "all", s.Number(float64(len(group.Orders))))
		}
		for _, order := range excerpt {
			s.order(order)
		}
	}
}

func (s *summary) order(o words.NumberedOrder) {
	if o.Number == 0 {
		s.line("     %s  %s", s.time(o.Time), o.Text)
		return
	}
	head := fmt.Sprintf("%3d  %s  ", o.Number, s.time(o.Time))
	indent := strings.Repeat(" ", utf8.RuneCountInString(head))
	s.line("%s%s", head, o.Text)
	if o.Replaces != "" {
		s.line("%s%s", indent, s.Say("terminal.replaces", "order", o.Replaces))
	}
	notes := s.Count("overview.vehicles", o.Vehicles)
	if o.Worth != nil && o.WorthIsForecast {
		notes += ", " + s.Say("terminal.forecast_worth", "worth", s.Number(*o.Worth))
	} else if o.Worth != nil {
		notes += ", " + s.Say("terminal.worth", "worth", s.Number(*o.Worth))
	}
	s.line("%s[%s]", indent, notes)
}

func (s *summary) criteria() {
	won := s.plan.Criteria
	criteria := []struct {
		name string
		won  float64
	}{{"regularity", won.Regularity}, {"transfer", won.Transfer}, {"punctuality", won.Punctuality}, {"stranded", won.Stranded}, {"changes", won.Changes}}
	width := 0
	for _, c := range criteria {
		width = max(width, utf8.RuneCountInString(s.Say("terminal.criterion."+c.name)))
	}
	s.line("")
	s.say("terminal.criteria")
	for _, c := range criteria {
		s.line("  %-*s  %10s  %s", width, s.Say("terminal.criterion."+c.name), s.Number(c.won), s.Say("terminal.meaning."+c.name))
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
	s.say("terminal.by_vehicle", "instructions", s.Count("overview.instructions", len(s.plan.Instructions)))
	if list := s.plan.Shortlist; list != nil {
		s.count("terminal.shortlist", len(list.Instructions), "gain", s.Number(list.Gain))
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
		notes += "  [" + s.Say("terminal.worth", "worth", s.Number(*in.Worth)) + "]"
	}
	if in.Given {
		notes += "  [" + s.Say("overview.already_given") + "]"
	}
	s.line("  %s %s  %s%s", mark, s.time(in.Time), in.Action, notes)
}

func (s *summary) lapsed() {
	lapsed := s.plan.Lapsed()
	if len(lapsed) == 0 {
		return
	}
	s.line("")
	s.say("terminal.lapsed")
	for _, o := range lapsed {
		s.line("    %s  %s", s.time(o.Time), s.Say("vehicle.told", "vehicle", o.Vehicle, "action", o.Action))
	}
}

func (s *summary) flexibility() {
	if s.plan.DerivedFlexibility == "" {
		return
	}
	s.line("")
	s.say("terminal.derived")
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
	s.say("terminal.search",
		"scored", words.Scored(s.plan), "seconds", s.Decimal(search.Seconds, 1), "islands", s.Count("overview.islands", search.Islands),
		"mode", search.Mode, "seed", strconv.FormatUint(search.Seed, 10), "ending", s.Say("terminal.ending."+search.StoppedBy))
}
