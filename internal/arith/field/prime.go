package field

import "math/bits"

// IsPrime reports whether n is prime.
func IsPrime(n uint32) bool {
	for _, p := range [...]uint32{2, 3, 5, 7, 11, 13, 61} {
		if n%p == 0 {
			return n == p
		}
	}
	// No composite below 4,759,123,141 passes these three bases (Jaeschke).
	return n > 1 && strongProbablePrime(n, 2) && strongProbablePrime(n, 7) && strongProbablePrime(n, 61)
}

// strongProbablePrime is Miller's test of the odd number n.
func strongProbablePrime(n, base uint32) bool {
	modulus := uint64(n)
	twos := bits.TrailingZeros32(n - 1)
	x := uint64(1)
	for e, square := (n-1)>>twos, uint64(base); e > 0; e, square = e>>1, square*square%modulus {
		if e&1 == 1 {
			x = x * square % modulus
		}
	}
	if x == 1 {
		return true
	}
	for range twos {
		if x == modulus-1 {
			return true
		}
		x = x * x % modulus
	}
	return false
}
