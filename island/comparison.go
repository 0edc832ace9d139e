package island

// keepBetterOfEachPair is the paper's partial comparison: each child meets only
// its own parent. Taking the best of them all would cost diversity.
func keepBetterOfEachPair(parents, children []member) []member {
	for i, child := range children {
		if parents[i].beats(child) {
			children[i] = parents[i]
		}
	}
	return children
}
