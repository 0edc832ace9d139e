package problem

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
)

// Format is the version of a stored problem, and of the genes that go with it.
const Format = 1

// stored is a Problem without its methods, which gob would call.
type stored Problem

// MarshalBinary writes the problem for another process.
func (p *Problem) MarshalBinary() ([]byte, error) {
	out := bytes.NewBuffer([]byte{Format})
	if err := gob.NewEncoder(out).Encode((*stored)(p)); err != nil {
		return nil, fmt.Errorf("store problem: %w", err)
	}
	return out.Bytes(), nil
}

// Unmarshal reads what MarshalBinary wrote. It trusts the indices inside, so the
// caller checks the bytes against their hash.
func Unmarshal(data []byte) (*Problem, error) {
	if len(data) == 0 {
		return nil, errors.New("the stored problem is empty")
	}
	if data[0] != Format {
		return nil, fmt.Errorf("the stored problem is in format %d, and this archipel reads format %d", data[0], Format)
	}
	p := new(Problem)
	if err := gob.NewDecoder(bytes.NewReader(data[1:])).Decode((*stored)(p)); err != nil {
		return nil, fmt.Errorf("read stored problem: %w", err)
	}
	if err := p.derive(); err != nil {
		return nil, fmt.Errorf("read stored problem: %w", err)
	}
	return p, nil
}
