package migration

import (
	"fmt"
	"slices"
	"testing"
)

func open(t Transport, n int) []Port {
	ports := make([]Port, n)
	for i := range ports {
		ports[i] = t.Open(fmt.Sprint(i))
	}
	return ports
}

// arrivals empties the ports, and counts what each held.
func arrivals(ports []Port) []int {
	counts := make([]int, len(ports))
	for i, p := range ports {
		counts[i] = len(p.Receive())
	}
	return counts
}

func TestTopologies(t *testing.T) {
	for topology, want := range map[string][]int{Ring: {1, 0, 0}, Full: {1, 1, 0}, None: {0, 0, 0}} {
		ports := open(NewMemory(topology, 1), 3)
		ports[2].Send([]Migrant{{}})
		if got := arrivals(ports); !slices.Equal(got, want) {
			t.Errorf("%s: arrivals are %v, want %v", topology, got, want)
		}
	}
}

func TestRandomReachesEveryOtherIsland(t *testing.T) {
	ports := open(NewMemory(Random, 1), 4)
	for range 60 {
		ports[1].Send([]Migrant{{}})
	}
	got := arrivals(ports)
	if got[1] != 0 || got[0]*got[2]*got[3] == 0 || got[0]+got[2]+got[3] != 60 {
		t.Errorf("arrivals are %v, want 60 shared by all but the sender", got)
	}
}

func TestRingClosesOverAClosedPort(t *testing.T) {
	ports := open(NewMemory(Ring, 1), 3)
	ports[1].Close()
	ports[0].Send([]Migrant{{}})
	ports[1].Send([]Migrant{{}})
	if got, want := arrivals(ports), []int{0, 0, 1}; !slices.Equal(got, want) {
		t.Errorf("arrivals are %v, want %v", got, want)
	}
}

func TestFullInboxKeepsTheNewest(t *testing.T) {
	ports := open(NewMemory(Ring, 1), 2)
	for i := range inboxSize + 5 {
		ports[0].Send([]Migrant{{Gain: float64(i)}})
	}
	if got := ports[1].Receive(); len(got) != inboxSize || got[0].Gain != 5 {
		t.Errorf("got %d migrants from gain %v, want %d from 5", len(got), got[0].Gain, inboxSize)
	}
}
