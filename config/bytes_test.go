package config

import "testing"

func TestASizeHasAUnitOrIsInBytes(t *testing.T) {
	const refused = -1
	for text, want := range map[string]int64{
		"2GiB": 2 << 30, "2Gi": 2 << 30, "1.5 gib": 3 << 29, "512MiB": 512 << 20, "2GB": 2e9, "500M": 5e8, "2147483648": 2 << 30,
		"auto": 0, "0": 0,
		"2": refused, "1MiB": refused, "-1GiB": refused, "much": refused, "2iB": refused, "9999999999TiB": refused,
	} {
		var got int64
		if err := size(&got, "key", "").zeroIs("auto").set(text); err != nil {
			got = refused
		}
		if got != want {
			t.Errorf("%q gives %d, want %d", text, got, want)
		}
	}
}
