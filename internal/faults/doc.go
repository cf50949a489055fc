// Package faults holds only tests. They run clusters of real processes on Linux,
// break them, and check that nothing is lost. As they mostly wait for elections,
// they run only when asked to:
//
//	go test ./internal/faults -faults -parallel 4         each fault, and the admin's commands
//	go test ./internal/faults -schedules 100 -parallel 8  seeded random mixtures of faults
//	go test ./internal/faults -bench . -benchtime 1x      many workers, and many jobs
//
// Where the system allows it, the tests move into namespaces of their own, in
// which each coordinator has its own network stack and a small disk. Elsewhere
// they use loopback addresses, and skip partitions and full disks.
package faults
