package lanes

// Step is one hop of a sweep, which labels every departure afresh. Unlike a Hop it covers all
// blocks at once, and does not look at what the labels were.
type Step struct {
	// Labels has the blocks of one departure side by side. An index names the first of them.
	Labels  []Label
	Changes []Option // at the next call
	Finish  []Costs  // by block: ending the journey at the next call
	Stay    []Mask   // by block: receives the lanes in which passengers stay on board there

	Self, Next, Later  int32  // as in a Hop
	Travel, Dwell, Gap uint16 // likewise
}

// sweepPlain is Sweep for any processor.
func sweepPlain(s *Step) {
	for block, leave := range s.Finish {
		labels := s.Labels[block:]
		for _, o := range s.Changes {
			lowerPlain(&leave, &labels[o.Departure].Best, o.Wait)
		}
		self, next, later, stay := &labels[s.Self], &labels[s.Next], &labels[s.Later], Mask(0)
		for i := range Width {
			aboard := add(next.Ride[i], s.Dwell)
			ride := add(min(aboard, leave[i]), s.Travel)
			self.Ride[i], self.Best[i] = ride, min(ride, add(later.Best[i], s.Gap))
			stay |= bit(aboard <= leave[i]) << i
		}
		s.Stay[block] = stay
	}
}
