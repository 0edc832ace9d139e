package island

import "slices"

// Operator is how often one way of making new individuals has been tried, and what came of it.
// An individual that several operators have changed counts for each of them.
type Operator struct {
	Name  string
	Tries int
	// Improvements is how many of its individuals beat the one that they were to replace, and Gain by how much in all.
	Improvements int
	Gain         float64
}

// The names of the island's own operators.
const (
	ColumnCrossover = "column crossover"
	RowCrossover    = "row crossover"
	Mutation        = "mutation"
	ARI             = "ARI"
	Graft           = "graft"
	Migration       = "migration"
	// LocalSearch stands for all moves of a Proposer that is no MoveNamer.
	LocalSearch = "local search"
)

// MoveNamer is a Proposer whose kinds of move are counted apart.
type MoveNamer interface {
	Proposer
	// LastMove returns the names of the operators that made the last proposal.
	LastMove() []string
}

// Operators returns those that have been tried, in the order of their first tries.
func (is *Island) Operators() []Operator { return slices.Clone(is.operators) }

// count notes that some operators have made a member, which was to replace a rival.
func (is *Island) count(m, rival member, operators ...string) {
	for _, name := range operators {
		i := slices.IndexFunc(is.operators, func(o Operator) bool { return o.Name == name })
		if i < 0 {
			i, is.operators = len(is.operators), append(is.operators, Operator{Name: name})
		}
		o := &is.operators[i]
		o.Tries++
		if m.beats(rival) {
			o.Improvements, o.Gain = o.Improvements+1, o.Gain+m.gain-rival.gain
		}
	}
}
