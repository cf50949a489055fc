package geores

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestVerify(t *testing.T) {
	system := System{Text: []byte("x^2+(y-1)^2-1, y-x^2")}
	answer, err := Solve(t.Context(), system, Options{Certify: true, Local: true, RUR: true, Precision: 200})
	if err != nil {
		t.Fatal(err)
	}
	text, want := jsonOf(t, answer), Evidence{Genuine: Proved, Complete: Probable}
	v, err := Verify(t.Context(), system, strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	if answer.Evidence != want || v.Answer.Evidence != want || !slices.Equal(v.Unchecked, []string{"local", "rur"}) {
		t.Errorf("certified %v, verified %v, unchecked %v", answer.Evidence, v.Answer.Evidence, v.Unchecked)
	}
	for _, changed := range []string{"", text[:len(text)/2], strings.Replace(text, `"-1"`, `"-2"`, 1), strings.Replace(text, "probable", "proved", 1)} {
		if _, err := Verify(t.Context(), system, strings.NewReader(changed)); !errors.Is(err, ErrRejected) || errors.Is(err, ErrInput) {
			t.Errorf("got %v for\n%s", err, changed)
		}
	}
	if _, err := Verify(t.Context(), System{Text: []byte("2^x")}, strings.NewReader(text)); !errors.Is(err, ErrInput) {
		t.Errorf("got %v for a system that cannot be read", err)
	}
}
