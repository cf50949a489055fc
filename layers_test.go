package geores

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// layers is the order of imports, lowest first. A folder stands for all below it
// that has no entry of its own. It imports only itself and the folders of earlier
// lines, so those of one line know nothing of each other.
var layers = []string{
	"internal/retry internal/machine",
	"protocol",
	// The mathematics starts here.
	"internal/job/modular internal/job/stage internal/job/memory",
	"internal/arith",
	"internal/spool internal/system internal/crt",
	"internal/result crt",
	"internal/job",
	"algebra/internal",
	"algebra/internal/kinds",
	"algebra",
	// And ends here.
	"internal/present internal/wire",
	"internal",
	"coordinator worker",
	"internal/standalone",
	".",
	"cmd scripts",
}

// pure lists the folders that use no network, disk, clock or logger.
var pure = []string{"algebra", "crt", "internal/arith", "internal/crt", "internal/job", "internal/result", "internal/system"}

func within(dir, folder string) bool { return dir == folder || strings.HasPrefix(dir, folder+"/") }

func place(dir string) (folder string, layer int) {
	for i, line := range layers {
		for entry := range strings.FieldsSeq(line) {
			if within(dir, entry) && len(entry) > len(folder) {
				folder, layer = entry, i
			}
		}
	}
	return folder, layer
}

func impure(imported string) bool {
	return slices.ContainsFunc([]string{"net", "os", "time", "log", "go.uber.org", "github.com/nats-io"}, func(p string) bool { return within(imported, p) })
}

func TestImportsPointOneWay(t *testing.T) {
	const module = "github.com/geores/geores"
	err := filepath.WalkDir(".", func(name string, _ fs.DirEntry, err error) error {
		if name = filepath.ToSlash(name); err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		folder, layer := place(path.Dir(name))
		if folder == "" {
			t.Errorf("%s has no place among the layers", name)
		}
		// Generators are programs, and the choice of kernels reads GEORES_SIMD.
		mustBePure := file.Name.Name != "main" && !strings.HasPrefix(path.Base(name), "cpu_") &&
			slices.ContainsFunc(pure, func(p string) bool { return within(name, p) })
		for _, spec := range file.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			if rest, ours := strings.CutPrefix(imported, module); ours {
				if other, its := place(path.Clean("." + rest)); other != folder && its >= layer {
					t.Errorf("%s imports %s, which is not below it", name, imported)
				}
			} else if mustBePure && impure(imported) {
				t.Errorf("%s imports %s, and should be pure", name, imported)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
