package hashwx

import (
	"encoding/binary"
	"math/bits"
)

// key is a SipHash key.
type key [2]uint64

func keyOf(b []byte) key {
	return key{binary.LittleEndian.Uint64(b), binary.LittleEndian.Uint64(b[8:])}
}

// sipState is a struct, and no array, so that the compiler keeps it in registers.
type sipState struct{ v0, v1, v2, v3 uint64 }

// rounds applies SipRound n times.
func (s sipState) rounds(n int) sipState {
	for range n {
		s.v0 += s.v1
		s.v2 += s.v3
		s.v1 = bits.RotateLeft64(s.v1, 13) ^ s.v0
		s.v3 = bits.RotateLeft64(s.v3, 16) ^ s.v2
		s.v0 = bits.RotateLeft64(s.v0, 32) + s.v3
		s.v2 += s.v1
		s.v1 = bits.RotateLeft64(s.v1, 17) ^ s.v2
		s.v3 = bits.RotateLeft64(s.v3, 21) ^ s.v0
		s.v2 = bits.RotateLeft64(s.v2, 32)
	}
	return s
}

// fill writes the first numbers of the generator of appendix A, four at a time.
func (k key) fill(numbers []uint64, salt uint64) {
	// SipHash's own constants, which spell "somepseudorandomlygeneratedbytes".
	s := sipState{0x736f6d6570736575 ^ k[0], 0x646f72616e646f6d ^ k[1], 0x6c7967656e657261 ^ k[0], 0x7465646279746573 ^ k[1] ^ salt}.rounds(1)
	s.v0 ^= salt
	s.v2 ^= 0xbb
	for s = s.rounds(3); ; s = (sipState{s.v0 ^ k[0], s.v1 ^ k[1], s.v2 ^ k[0], s.v3 ^ k[1]}).rounds(4) {
		numbers[0], numbers[1], numbers[2], numbers[3] = s.v3, s.v2, s.v1, s.v0
		if numbers = numbers[4:]; len(numbers) == 0 {
			return
		}
	}
}
