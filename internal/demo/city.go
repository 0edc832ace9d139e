package demo

// Selmouth is invented. It lies round a bay that opens to the south-east.

// place is a stop, for both directions and all of its lines.
type place struct {
	name        string
	east, north float64 // km from Central
	homes, jobs float64 // its weight as an origin and as a destination
}

var places = []place{
	// Along the metro, from the hills to the headland.
	{"Foxcombe", -5.2, 1.9, 9, 0}, {"Larkfield", -4.2, 1.4, 7, 0}, {"University", -3.2, 0.8, 3, 8},
	{"Weavers Cross", -2.1, 0.5, 6, 2}, {"Guildhall", -1.0, 0.1, 3, 7}, {"Central", 0, 0, 4, 12},
	{"Saltmarket", 0.9, 0.3, 4, 5}, {"Ropewalk", 1.8, 0.7, 6, 3}, {"Lantern Square", 2.7, 0.8, 6, 4},
	{"Ferry Gate", 3.6, 0.5, 5, 4}, {"Gullhaven", 4.4, -0.1, 7, 0}, {"Beacon Point", 4.9, -1.0, 6, 1},
	// Along the tram, from the north to the strand.
	{"Highmeadow", -0.9, 4.0, 6, 0}, {"Orchard Rise", -0.7, 3.3, 4, 0}, {"Infirmary", -0.3, 2.7, 2, 6},
	{"Linden Park", -0.2, 2.0, 4, 0}, {"Observatory", -0.3, 1.3, 3, 1}, {"Corn Exchange", -0.1, 0.65, 2, 4},
	{"Opera", -0.1, -0.6, 2, 4}, {"Customs House", 0.1, -1.2, 2, 3}, {"Old Harbour", 0.1, -1.9, 3, 3},
	{"Tidemill", -0.2, -2.5, 4, 0}, {"Samphire Road", -0.1, -3.1, 4, 0}, {"South Strand", 0.4, -3.6, 5, 1},
	// The waterfront.
	{"Fish Quay", 0.7, -0.6, 2, 2}, {"Chandlers Row", 1.3, -0.25, 2, 0}, {"Aquarium", 2.0, 0.05, 1, 2},
	{"Regatta Walk", 2.8, 0.1, 3, 0}, {"Shingle Lane", 3.5, -0.4, 3, 0}, {"Pilots Green", 4.0, -1.1, 3, 0},
	// The north-east.
	{"Bell Street", 0.6, 0.95, 3, 0}, {"Dyers Yard", 1.3, 1.25, 3, 0}, {"Mulberry Court", 2.1, 1.45, 4, 0},
	{"Glassworks", 3.0, 1.55, 3, 3}, {"Kiln Road", 3.8, 1.4, 3, 0}, {"Curlew Fields", 4.6, 1.7, 4, 0},
	{"Heron Marsh", 5.3, 2.2, 4, 0}, {"Almond Grove", 1.6, 2.0, 3, 0}, {"Windmill Hill", 1.7, 2.8, 4, 0},
	{"Thistledown", 2.2, 3.5, 5, 0}, {"Stadium", 0.7, 2.6, 1, 1}, {"Clover Bank", 2.6, 2.4, 3, 0},
	// The west.
	{"Beechgate", -1.3, 2.5, 3, 0}, {"Wren Hollow", -2.2, 2.2, 4, 0}, {"Botanic Garden", -2.8, 1.55, 2, 1},
	{"Science Park", -3.4, -0.1, 1, 4}, {"Otter Bridge", -3.0, -0.9, 3, 0}, {"Willow Ford", -2.3, -1.5, 4, 0},
	{"Maltings", -1.5, -1.9, 3, 0}, {"Coopers Arch", -0.7, -2.0, 2, 0}, {"Priory", -1.6, -0.55, 3, 0},
	{"Cathedral", -0.8, -0.5, 2, 2}, {"Elder Green", -3.7, -1.7, 4, 0}, {"Hazelmere", -4.5, -2.2, 5, 0},
	{"Tanners Steps", -1.6, 1.3, 3, 0}, {"Library", -0.9, 0.8, 2, 1}, {"Rook Wood", -2.9, 3.0, 4, 0},
}

// vehicle is how a kind of line runs.
type vehicle struct {
	routeType int
	speed     float64 // metres a second between stops, as the crow flies
	dwell     int     // seconds
}

var (
	metro = vehicle{routeType: 1, speed: 13, dwell: 30}
	tram  = vehicle{routeType: 0, speed: 7.5, dwell: 20}
	bus   = vehicle{routeType: 3, speed: 5.5}
)

// line runs both ways, all day.
type line struct {
	name, colour string
	vehicle
	headway int // minutes
	stops   []string
}

var lines = []line{
	{"M", "D7263D", metro, 5, []string{"Foxcombe", "Larkfield", "University", "Weavers Cross", "Guildhall", "Central",
		"Saltmarket", "Ropewalk", "Lantern Square", "Ferry Gate", "Gullhaven", "Beacon Point"}},
	{"T", "1B998B", tram, 7, []string{"Highmeadow", "Orchard Rise", "Infirmary", "Linden Park", "Observatory", "Corn Exchange",
		"Central", "Opera", "Customs House", "Old Harbour", "Tidemill", "Samphire Road", "South Strand"}},
	{"1", "2E6FD8", bus, 10, []string{"Hazelmere", "Elder Green", "Otter Bridge", "Priory", "Cathedral", "Opera",
		"Fish Quay", "Chandlers Row", "Aquarium", "Regatta Walk", "Shingle Lane", "Pilots Green"}},
	{"2", "E07A00", bus, 10, []string{"Rook Wood", "Wren Hollow", "Tanners Steps", "Library", "Corn Exchange", "Bell Street",
		"Dyers Yard", "Mulberry Court", "Glassworks", "Kiln Road", "Curlew Fields", "Heron Marsh"}},
	{"3", "7B4FB5", bus, 12, []string{"Thistledown", "Windmill Hill", "Almond Grove", "Dyers Yard", "Saltmarket", "Fish Quay", "Customs House"}},
	{"4", "5C8A1E", bus, 12, []string{"Old Harbour", "Coopers Arch", "Maltings", "Willow Ford", "Otter Bridge", "Science Park",
		"University", "Botanic Garden", "Wren Hollow", "Beechgate", "Infirmary"}},
	{"5", "C2479A", bus, 15, []string{"Infirmary", "Stadium", "Windmill Hill", "Clover Bank", "Glassworks", "Ferry Gate", "Shingle Lane"}},
	{"6", "8A5A2B", bus, 15, []string{"Tidemill", "Maltings", "Priory", "Weavers Cross", "Tanners Steps", "Beechgate", "Orchard Rise"}},
}
