package archipel_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/archipel/archipel"

// mayImport gives, for the packages in each folder, the folders of this module
// from which they may import. The longest match applies, and allows itself.
// Everybody may import ground. docs/architecture.md draws these rules.
var mayImport = map[string][]string{
	"ari":       nil,
	"island":    {"ari"},
	"migration": nil,
	"config":    {"migration"},

	"internal/transit":    nil,
	"internal/guard":      nil,
	"internal/language":   nil,
	"internal/read/input": nil,
	"internal/plan":       nil,
	"internal/roadmap":    nil,

	"internal/read":            nil,
	"internal/model":           {"internal/read", "island"},
	"internal/model/timetable": {"internal/read"},
	"internal/search":          {"internal/model", "island", "migration", "config"},
	"internal/output":          {"internal/read/realtime/newer"},
	"coordinator":              {"internal/search", "internal/model", "internal/output/words", "island", "migration", "config"},
	"internal/pipeline":        {"coordinator", "config", "internal/search/series", "internal/search/cores", "internal/model", "internal/read"},
	".":                        {"internal/pipeline", "coordinator", "internal/read", "internal/model", "internal/search/finish", "internal/search/cores", "internal/output", "config"},

	"internal/cluster":        {"internal/model/problem", "migration", "config"},
	"internal/cluster/worker": {"internal/cluster", "internal/search", "internal/model"},
	"internal/server":         {".", "internal/pipeline", "coordinator", "internal/cluster", "internal/read", "internal/model", "internal/output", "internal/demo", "internal/watch", "internal/search/finish", "island", "config"},
	"internal/watch":          {"internal/read"},
	"internal/demo":           {"internal/read/roads/pbf"},
	"cmd":                     {".", "internal/pipeline", "internal/read", "internal/output", "internal/cluster", "internal/server", "internal/watch", "internal/demo", "config"},
	"deploy":                  nil,
}

var (
	ground = []string{"internal/transit", "internal/guard", "internal/language", "internal/read/input", "internal/plan", "internal/roadmap"}
	// standAlone import nothing of ours beyond their rule, not even ground.
	standAlone = []string{"ari", "island", "migration"}
	// pure do no I/O, read no clock, and are given their random source.
	pure = []string{"ari", "island", "internal/model", "internal/roadmap"}
)

// within reports whether a package is in one of some folders. The root's has no subfolders.
func within(pkg string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(f string) bool { return pkg == f || strings.HasPrefix(pkg, f+"/") })
}

// eachSource visits the files that go into the product.
func eachSource(t *testing.T, visit func(name string, file *ast.File)) {
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "testdata" || name == "internal/testenv" || name == "bin" || name == ".git" && entry.IsDir():
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		if err == nil {
			visit(name, file)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestImportsGoTheWayOfTheData(t *testing.T) {
	eachSource(t, func(name string, file *ast.File) {
		folder := path.Dir(name)
		for _, ruled := mayImport[folder]; !ruled; _, ruled = mayImport[folder] {
			folder = path.Dir(folder)
			if folder == "." {
				t.Fatalf("%s is in no layer", name)
			}
		}
		allowed := append([]string{folder}, mayImport[folder]...)
		if !within(folder, standAlone...) {
			allowed = append(allowed, ground...)
		}
		for _, spec := range file.Imports {
			rest, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			if imported := path.Join(".", rest); ours && !within(imported, allowed...) {
				t.Errorf("%s may not import %s", name, imported)
			}
		}
	})
}

func TestTheAlgorithmAndTheModelArePure(t *testing.T) {
	// Of time and rand, only what depends on its arguments alone.
	allowed := map[string][]string{
		"time": {"Time", "Parse", "DateOnly"},
		"rand": {"Rand", "New", "NewPCG"},
	}
	eachSource(t, func(name string, file *ast.File) {
		if !within(name, pure...) {
			return
		}
		for _, spec := range file.Imports {
			if imported := strings.Trim(spec.Path.Value, `"`); within(imported, "os", "net", "log", "io/fs", "crypto/rand") {
				t.Errorf("%s imports %s", name, imported)
			}
		}
		ast.Inspect(file, func(n ast.Node) bool {
			if use, ok := n.(*ast.SelectorExpr); ok {
				if pkg, ok := use.X.(*ast.Ident); ok && allowed[pkg.Name] != nil && !slices.Contains(allowed[pkg.Name], use.Sel.Name) {
					t.Errorf("%s uses %s.%s", name, pkg.Name, use.Sel.Name)
				}
			}
			return true
		})
	})
}
