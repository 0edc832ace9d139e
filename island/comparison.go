package island

// keepBetterOfEachPair is the paper's partial comparison: each child meets only
// its own parent. Taking the best of them all would cost diversity.
func keepBetterOfEachPair(parents []member, children []child) []member {
	kept := make([]member, len(parents))
	for i, c := range children {
		kept[i] = c.member
		if parents[i].beats(c.member) {
			kept[i] = parents[i]
		}
	}
	return kept
}
