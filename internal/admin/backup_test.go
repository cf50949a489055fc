package admin

import (
	"crypto/sha256"
	"slices"
	"testing"
)

func TestADamagedBackupIsRefused(t *testing.T) {
	digest := sha256.Sum256([]byte("ledger"))
	backup := append([]byte(backupFormat+"ledger"), digest[:]...)
	if snapshot, err := Unpack(backup); err != nil || string(snapshot) != "ledger" {
		t.Fatalf("%q, %v", snapshot, err)
	}
	for i := range backup {
		changed := slices.Clone(backup)
		changed[i]++
		for _, damaged := range [][]byte{changed, backup[:i]} {
			if _, err := Unpack(damaged); err == nil {
				t.Errorf("%q passes", damaged)
			}
		}
	}
}
