package input

import (
	"encoding/csv"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

var pairs = Format{Required: []string{"id", "stop_name"}, MaxRows: 50, MaxBytes: 1 << 20}

func readPairs(t testing.TB, file string) (rows [][]string, err error) {
	table, err := NewTable(t.Context(), "t.csv", strings.NewReader(file), pairs)
	if err != nil {
		return nil, err
	}
	for table.Next() {
		rows = append(rows, []string{table.Text(table.Column("id")), table.Text(table.Column("stop_name"))})
	}
	return rows, table.Err()
}

func TestTableFormsGiveTheSameRows(t *testing.T) {
	const clean = "id,stop_name\n007,Œuvre é\n8,\n"
	encode := func(e encoding.Encoding) string {
		encoded, err := e.NewEncoder().String(clean)
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
	for form, file := range map[string]string{
		"clean":            clean,
		"byte-order mark":  "\ufeff" + clean,
		"UTF-16":           encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16, big":      encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16, unmarked": encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"Windows-1252":     encode(charmap.Windows1252),
		"mixed encodings":  strings.Replace(clean, "é", "\xe9", 1),
		"CRLF":             strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(clean, "\n", "\r"),
		"CR CR LF":         strings.ReplaceAll(clean, "\n", "\r\r\n"),
		"semicolons":       strings.ReplaceAll(clean, ",", ";"),
		"tabs":             strings.ReplaceAll(clean, ",", "\t"),
		"quoted, padded":   " \"id\" , \"stop_name\"\n \"007\" ,\" Œuvre é \"\n8 ,\"\"\n",
		"other columns":    "note,stop_name,id\n\"a, \"\"b\"\"\nc\",Œuvre é,007\n5\" gauge,,8\n",
		"comma in header":  "\"a, b\",id,stop_name\n,007,Œuvre é\n,8,\n",
		"short row":        "id,stop_name\n007,Œuvre é\n8",
		"title and gaps":   "sep=;\nSurvey, 2026;\n\nID;Stop Name\n;\n007;Œuvre é\n\n8;\n\x1a",
	} {
		rows, err := readPairs(t, file)
		if want := [][]string{{"007", "Œuvre é"}, {"8", ""}}; err != nil || !reflect.DeepEqual(rows, want) {
			t.Errorf("%s: got %q, %v", form, rows, err)
		}
	}
}

func TestTableFaults(t *testing.T) {
	for file, want := range map[string]string{
		"Survey\nid,name\n1,a\n":                          "t.csv:2: the header lacks stop_name",
		"id,stop_name\n1,a\n2,\"b\n3,c\n":                 "t.csv:3: a quote opens and is not closed",
		"id,stop_name\n" + strings.Repeat("x", MaxLine+1): "t.csv:2: the line is longer than the limit of 64 KiB",
		"id,stop_name\n" + strings.Repeat("\n", 51):       "t.csv:52: there are more rows than the limit of 50",
		"PK\x03\x04": "t.csv: is a workbook or an archive, not text; save it as CSV",
		"id,stop_name\n" + strings.Repeat(longRow, 40): "t.csv: is larger than the limit of 1 MiB",
	} {
		if _, err := readPairs(t, file); !IsBad(err) || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

var longRow = strings.Repeat("x", 30_000) + "\n"

// FuzzTable holds the table to encoding/csv, on what that writes.
func FuzzTable(f *testing.F) {
	f.Add("a,\"b\"", "c\nd")
	f.Add("\"", "id;stop_name\r1;\"")
	f.Fuzz(func(t *testing.T, id, name string) {
		if _, err := readPairs(t, id+name); err != nil && !IsBad(err) {
			t.Fatal(err)
		}
		want := []string{strings.TrimSpace(text(trim([]byte(id)))), strings.TrimSpace(text(trim([]byte(name))))}
		if len(id+name) > 40 || want[0] == "" {
			return
		}
		var file strings.Builder
		if err := csv.NewWriter(&file).WriteAll([][]string{pairs.Required, {id, name}}); err != nil {
			t.Fatal(err)
		}
		if rows, err := readPairs(t, file.String()); err != nil || len(rows) != 1 || !slices.Equal(rows[0], want) {
			t.Errorf("%q gave %q, %v; want %q", file.String(), rows, err, want)
		}
	})
}

// outcome writes a value, or the error in its place.
func outcome[T any](value T, err error) string {
	if err != nil {
		return "refused: " + err.Error()
	}
	return fmt.Sprint(value)
}

func TestValues(t *testing.T) {
	clock := func(s string) string { return outcome(Clock(s)) }
	duration := func(s string) string { return outcome(Duration(s)) }
	date := func(s string) string {
		day, err := Date(s)
		return outcome(day.Format(time.DateOnly), err)
	}
	number := func(others ...string) func(string) string {
		var n Notation
		for _, other := range others {
			n.Learn(other)
		}
		return func(s string) string { return outcome(n.Number(s)) }
	}
	for _, c := range []struct {
		read  func(string) string
		forms []string
		want  string
	}{
		{clock, []string{"7:30", "07:30:00", "7h30", "7 h 30", "7:30 AM", " 07H30 "}, "07:30:00"},
		{clock, []string{"19:00", "19h", "7 pm", "7:00p.m."}, "19:00:00"},
		{clock, []string{"25:30:05"}, "25:30:05"},
		{clock, []string{"12:10 am"}, "00:10:00"},
		{clock, []string{"", "7", "730", "7:60", "7:5", "13:00 pm", "-1:00", "100:00", "7.30"}, "is not a time of day"},
		{duration, []string{"90m", "1h30m", "90 min", "1h30", "1.5h", "1,5 hours", "5400s", "1 h 30 min"}, "01:30:00"},
		{duration, []string{"0", "0m"}, "00:00:00"},
		{duration, []string{"90", "1m30"}, "needs a unit"},
		{duration, []string{"-5m"}, "is negative"},
		{duration, []string{"", "soon", "5ms", "1:30", "5 days"}, "is not a length of time"},
		{date, []string{"2026-01-22", "20260122", "22/01/2026", "1/22/2026", "22.01.2026", "2026/1/22", "22 Jan 2026"}, "2026-01-22"},
		{date, []string{"03/03/2026"}, "2026-03-03"},
		{date, []string{"03/04/2026"}, "is ambiguous; write 2026-04-03 or 2026-03-04"},
		{date, []string{"2026-02-30", "31/13/2026", "22/01/26", "today"}, "is not a date"},
		{number(), []string{"1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1'234.5", "1.2345e3"}, "1234.5"},
		{number(), []string{"7.333"}, "7.333"},
		{number("2,5"), []string{"7,333"}, "7.333"},
		{number("2.5"), []string{"7,333"}, "7333"},
		{number(), []string{"7,333"}, "is ambiguous; write 7333 or 7,3330"},
		{number("2,5"), []string{"7.333"}, "7333"},
		{number("2,5", "2.5"), []string{"7.333"}, "is ambiguous"},
		{number(), []string{"", "NaN", "Inf", "0x10", "1_000", "1,2,3", "12 people", "1e999"}, "is not a number"},
	} {
		for _, form := range c.forms {
			if got := c.read(form); got != c.want && !(strings.HasPrefix(got, "refused") && strings.Contains(got, " "+c.want)) {
				t.Errorf("%q gave %s, want %s", form, got, c.want)
			}
		}
	}
}

func TestSuggest(t *testing.T) {
	known := slices.Values([]string{"Baggersee", "Étoile Bourse", "Hohwart", "horizon"})
	for wrong, want := range map[string]string{
		"Bagersee": `; did you mean "Baggersee"?`,
		"bourse":   `; did you mean "Étoile Bourse"?`,
		"hoirzon":  `; did you mean "horizon"?`,
		"Airport":  "",
	} {
		if got := Suggest(wrong, known); got != want {
			t.Errorf("%s: got %q, want %q", wrong, got, want)
		}
	}
}

func TestDefectsAreCountedAndPrintable(t *testing.T) {
	var d Defects
	for line := 2; line < 5; line++ {
		d.Add("a.txt", line, "%s is odd", "x\x1b[2J")
	}
	d.Add("b.txt", 9, "%s is odd", "y")
	if want := []string{"a.txt:2: x [2J is odd (and 2 more like it)", "b.txt:9: y is odd"}; !slices.Equal(d.Warnings(), want) {
		t.Errorf("got %q", d.Warnings())
	}
}
