package words

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/archipel/archipel/internal/language"
	"github.com/archipel/archipel/internal/roadmap"
)

var moveKeys = map[roadmap.Move]string{
	roadmap.SetOff: "directions.set_off", roadmap.GoOn: "directions.go_on",
	roadmap.BearLeft: "directions.bear_left", roadmap.BearRight: "directions.bear_right",
	roadmap.TurnLeft: "directions.turn_left", roadmap.TurnRight: "directions.turn_right",
	roadmap.TurnBack: "directions.turn_back", roadmap.TakeExit: "directions.take_exit",
}

// Directions tells a driver the way, street by street. It is empty for no steps.
func Directions(l language.Language, steps []roadmap.Step) string {
	if len(steps) == 0 {
		return ""
	}
	parts := make([]string, len(steps))
	for i, step := range steps {
		street := cmp.Or(step.Street, l.Say("directions.unnamed"))
		parts[i] = l.Say(moveKeys[step.Move], "street", street, "distance", distance(l, step.Metres), "exit", strconv.Itoa(step.Exit))
	}
	return capitalise(l.Say("directions.sentence", "steps", strings.Join(parts, l.Say("language.list.semicolon"))))
}

// distance is as exact as a driver can use.
func distance(l language.Language, metres float64) string {
	rounded := max(10, 10*math.Round(metres/10))
	if rounded >= 1000 {
		return l.Say("unit.kilometres", "kilometres", l.Decimal(metres/1000, 1))
	}
	return l.Say("unit.metres", "metres", l.Number(rounded))
}

func capitalise(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToTitle(first)) + text[size:]
}
