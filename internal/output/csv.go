package output

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"strconv"

	"github.com/archipel/archipel/internal/plan"
	"github.com/archipel/archipel/internal/read/input"
)

func ordersCSV(o *plan.Outcome) ([]byte, error) {
	rows := [][]string{{"order", "time", "until", "kind", "subject", "action", "vehicles", "worth", "worth_from", "demand", "status", "replaces"}}
	add := func(number string, order plan.Order, status string) {
		source := ""
		switch {
		case order.Worth != nil && order.WorthIsForecast:
			source = "forecast"
		case order.Worth != nil:
			source = "street"
		}
		rows = append(rows, []string{
			number, order.Time, order.Until, string(order.Kind), input.TextCell(order.Subject), input.TextCell(order.Action), strconv.Itoa(order.Vehicles),
			worthCell(order.Worth), source, demandCell(o.Plan), status, input.TextCell(order.Replaces),
		})
	}
	for i, order := range o.Plan.Orders {
		add(strconv.Itoa(i+1), order, cmp.Or(string(order.Status), "new"))
	}
	for _, order := range o.Plan.WithdrawnOrders {
		order.Action = asWithdrawn(o, order.Action)
		add("", order, "withdrawn")
	}
	return Spreadsheet(rows)
}

// asWithdrawn marks an action, so that a reader who overlooks the status does not read it out.
func asWithdrawn(o *plan.Outcome, action string) string {
	return o.Language.Say("instruction.withdrawn", "action", action)
}

func instructionsCSV(o *plan.Outcome) ([]byte, error) {
	demand := demandCell(o.Plan)
	rows := [][]string{{"time", "vehicle", "kind", "action", "worth", "demand", "status", "trip_id", "start_time", "stop_id"}}
	for _, in := range o.Plan.Instructions {
		status, trip := "new", o.Plan.Trips[in.Trip]
		if in.Given {
			status = "already given"
		}
		rows = append(rows, []string{
			in.Time, input.TextCell(in.Vehicle), string(in.Kind), input.TextCell(in.Action), worthCell(in.Worth), demand, status,
			input.TextCell(trip.TripID), input.TextCell(trip.StartTime), input.TextCell(in.StopID),
		})
	}
	for _, w := range o.Plan.Withdrawn {
		rows = append(rows, []string{
			input.TextCell(w.Time), input.TextCell(w.Vehicle), input.TextCell(string(w.Kind)), input.TextCell(asWithdrawn(o, w.Action)), "", demand, "withdrawn",
			input.TextCell(w.TripID), input.TextCell(w.StartTime), input.TextCell(w.StopID),
		})
	}
	return Spreadsheet(rows)
}

func demandCell(p *plan.Plan) string {
	if p.DemandEstimated {
		return "estimated"
	}
	return "given"
}

func worthCell(worth *float64) string {
	if worth == nil {
		return ""
	}
	return strconv.FormatFloat(*worth, 'f', 0, 64)
}

// Spreadsheet returns a table as a CSV file.
func Spreadsheet(rows [][]string) ([]byte, error) {
	file := bytes.NewBufferString("\ufeff") // without a byte-order mark, Excel does not read UTF-8
	err := csv.NewWriter(file).WriteAll(rows)
	return file.Bytes(), err
}
