package text

import "testing"

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	for data, guess := range map[string]bool{
		"x²+1": false, "\uFEFFx²+1": false, "x\xb2+1": true,
		"\xff\xfex\x00\xb2\x00+\x001\x00": false, "\x00x\x00\xb2\x00+\x001": false,
	} {
		if decoded, guessed := Decode([]byte(data)); string(decoded) != "x²+1" || guessed != guess {
			t.Errorf("%q gives %q, %v", data, decoded, guessed)
		}
	}
}

func TestAPlaceCountsCharactersAndAnyLineEnd(t *testing.T) {
	const before = "a\r\nb\rc\nθθ"
	if line, column := Position([]byte(before+"x"), len(before)); line != 4 || column != 3 {
		t.Errorf("line %d, column %d", line, column)
	}
}
