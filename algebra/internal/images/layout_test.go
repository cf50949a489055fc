package images

import (
	"slices"
	"testing"

	"github.com/geores/geores/algebra/internal/locus"
	"github.com/geores/geores/internal/system"
)

func TestAPlanWithABareComponentIsReadBack(t *testing.T) {
	sys, err := system.Read("test", []byte("x,y,z\n2\nz*(x^2+x), z*(y^2+y), z^2+z"))
	if err != nil {
		t.Fatal(err)
	}
	setting := locus.Setting{Locus: locus.Locus{{System: sys}}, Variables: sys.Variables, Characteristic: 2, Engine: locus.Auto}
	p := &Problem{Setting: setting, Points: WithMultiplicities}
	found, images, err := p.Survey(t.Context(), 2)
	if err != nil {
		t.Fatal(err)
	}
	data, _ := found.MarshalBinary()
	parsed, err := p.ParsePlan(data)
	if err != nil {
		t.Fatal(err)
	}
	components := parsed.(*plan).layout.components
	if len(images) != 5 || slices.IndexFunc(components, componentLayout.bare) != 4 {
		t.Errorf("%d images of %v", len(images), components)
	}
}
