package ari

const nobody node = -1

// cover gives each node but the sink a successor of its own. Every path through
// all nodes is a cover, so a partial path that is in none leads nowhere. Unlike
// a path, a cover is easy to find: it may have cycles, and is only a matching.
type cover struct {
	net        *network
	next, prev []node
	via        []node // for each node that the last search reached, the one that wants it
	reached    bitset
	queue      []node
}

// newCover returns nil if the network has none.
func newCover(net *network) *cover {
	n := net.size()
	c := &cover{net: net, next: make([]node, n), prev: make([]node, n), via: make([]node, n), reached: newBitset(n), queue: make([]node, 0, n)}
	for v := range n {
		c.next[v], c.prev[v] = nobody, nobody
	}
	for v := range net.sink {
		if !c.augment(v, nil) {
			return nil
		}
	}
	return c
}

// include changes the cover so that it has the path's newest arc, if any cover
// of the path does. It is still a cover once the path has gone back.
func (c *cover) include(from, to node, onPath bitset) bool {
	jilted, freed := c.prev[to], c.next[from]
	if jilted == from {
		return true
	}
	c.next[jilted], c.prev[freed] = nobody, nobody
	if !c.augment(jilted, onPath) {
		c.next[jilted], c.prev[freed] = to, from
		return false
	}
	c.next[from], c.prev[to] = to, from
	return true
}

// augment finds a successor for a node that has none, by moving others to
// another of theirs. It gives nobody one that is taken.
func (c *cover) augment(single node, taken bitset) bool {
	clear(c.reached)
	copy(c.reached, taken)
	queue := append(c.queue[:0], single)
	for i := 0; i < len(queue); i++ {
		for _, l := range c.net.out.of(queue[i]) {
			v := l.other
			if c.reached.has(v) {
				continue
			}
			c.reached.flip(v)
			if c.via[v] = queue[i]; c.prev[v] != nobody {
				queue = append(queue, c.prev[v])
				continue
			}
			for v != nobody {
				u := c.via[v]
				c.prev[v], c.next[u], v = u, v, c.next[u]
			}
			return true
		}
	}
	return false
}
