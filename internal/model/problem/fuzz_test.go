package problem_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/archipel/archipel/internal/model/problem"
)

// FuzzUnmarshal checks that any bytes are refused, or else are a problem that can be scored and searched.
func FuzzUnmarshal(f *testing.F) {
	for format := problem.VehicleFormat; format <= problem.Format; format++ {
		data, err := os.ReadFile(fmt.Sprintf("testdata/format%d.bin", format))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		isRefused(t, data, "the input", rand.New(rand.NewPCG(1, 1)))
	})
}
