package roadmap

// queue is a binary heap of arcs, with the soonest on top. container/heap would allocate for each one pushed.
type queue []queued

type queued struct {
	time float32
	arc  int32
}

func (q *queue) push(item queued) {
	heap, i := append(*q, item), len(*q)
	for ; i > 0 && heap[(i-1)/2].time > item.time; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *q = item, heap
}

func (q *queue) pop() queued {
	heap, n := *q, len(*q)-1
	top, last, i := heap[0], heap[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && heap[child+1].time < heap[child].time {
			child++
		}
		if heap[child].time >= last.time {
			break
		}
		heap[i] = heap[child]
	}
	heap[i], *q = last, heap[:n]
	return top
}
