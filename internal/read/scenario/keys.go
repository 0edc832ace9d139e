package scenario

// The keys that each kind of mapping may have. A test holds the JSON Schema to them.
var (
	scenarioKeys = []string{
		"feeds", "date", "now", "horizon", "demand", "demand_total", "capacity", "action_cost", "incidents",
		"flexibility", "reserve", "realtime", "weights", "max_actions", "max_orders", "notice", "links", "roads", "street", "language", "$schema",
	}
	modeKeys    = []string{"bus", "tram", "metro", "rail", "other"} // by transit.Mode
	weightKeys  = []string{"regularity", "transfer", "punctuality"}
	streetKeys  = []string{"noise", "dwell", "informed", "obeyed"}
	sourceKeys  = []string{"url", "feed", "headers", "timeout"}
	ruleKeys    = []string{"routes", "modes", "hold", "may_skip", "may_serve", "max_extra", "reach"}
	reserveKeys = []string{"id", "count", "stop", "available", "hold", "may_serve", "max_extra", "reach"}

	incidentKeys = map[Kind][]string{
		Closure:      {"kind", "start", "end", "routes", "from", "to"},
		RoadClosure:  {"kind", "start", "end", "routes", "from", "to"},
		Slowdown:     {"kind", "start", "end", "routes", "from", "to", "factor"},
		StopClosure:  {"kind", "start", "end", "stops"},
		Surge:        {"kind", "start", "end", "stops", "per_hour"},
		Delay:        {"kind", "start", "trip", "start_time", "stop", "by"},
		Cancellation: {"kind", "start", "trip", "start_time"},
	}
)
