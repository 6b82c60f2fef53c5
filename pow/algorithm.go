package pow

import (
	"crypto/sha256"
	"encoding/binary"

	"github.com/captcha/captcha/pow/internal/hashwx"
)

// Algorithm is the hash function of a proof of work. [challenge.Work] defines
// the search with each.
type Algorithm string

// The algorithms.
const (
	// SHA256 runs in any browser with JavaScript, but a graphics card computes it
	// over a hundred times as fast as a visitor's computer.
	SHA256 Algorithm = "sha256"
	// HashWX gives a graphics card little advantage. A browser needs WebAssembly for it.
	HashWX Algorithm = "hashwx"
)

const (
	saltBytes = 16
	// numbersPerFunction is how many numbers in a row share a HashWX function:
	// enough to repay a browser for compiling it.
	numbersPerFunction = 1 << 16
)

func (a Algorithm) known() bool { return a == SHA256 || a == HashWX }

// targetBytes is the length of a hash.
func (a Algorithm) targetBytes() int {
	if a == HashWX {
		return 8
	}
	return sha256.Size
}

// sumSHA256 hashes the salt's length, the salt, a target's index and a number.
func sumSHA256(salt *[saltBytes]byte, index int, number uint32) [sha256.Size]byte {
	message := [1 + saltBytes + 4 + 4]byte{saltBytes}
	copy(message[1:], salt[:])
	binary.BigEndian.PutUint32(message[1+saltBytes:], uint32(index))
	binary.BigEndian.PutUint32(message[1+saltBytes+4:], number)
	return sha256.Sum256(message[:])
}

// pickFunction makes f the HashWX function that hashes a number for the target at an index.
func pickFunction(f *hashwx.Function, salt *[saltBytes]byte, index int, number uint32) {
	var message [saltBytes + 4 + 4]byte
	copy(message[:], salt[:])
	binary.BigEndian.PutUint32(message[saltBytes:], uint32(index))
	binary.BigEndian.PutUint32(message[saltBytes+4:], number/numbersPerFunction)
	f.Reset(sha256.Sum256(message[:]))
}
