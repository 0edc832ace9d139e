package scenario

import (
	"strings"
	"testing"

	"github.com/archipel/archipel/internal/testenv"
)

func TestNoTypingErrorShowsASourcesKey(t *testing.T) {
	for _, source := range []string{
		"{url: a.pb, headers: {Authorization:Bearer hunter}}", "{url: a.pb, headers: {X-Key:hunter}}", "{url: a.pb, headers: {X-Key hunter}}",
		"{url: a.pb, headers: {X-Key: *hunter}}", "{url: a.pb, X-Key:hunter}", "'htp://example.org/a.pb?key=hunter'", "'htp://user:hunter@example.org/a.pb'",
	} {
		_, err := Parse(t.Context(), "s.yaml", []byte("feeds: [millbrook]\nrealtime: ["+source+"]"), &Disk{Dir: testenv.Root("examples")})
		if err == nil || strings.Contains(err.Error(), "hunter") {
			t.Errorf("%s: %v", source, err)
		}
	}
}
