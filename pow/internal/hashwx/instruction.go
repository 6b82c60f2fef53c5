package hashwx

import (
	"math"
	"math/bits"
)

// instruction is any of the twelve arithmetic instructions of table 1.4.2, as
// the constants of one formula. A server runs each function once, so its
// processor would guess a switch on the opcode wrong again and again: with one,
// a target takes twice as long.
type instruction struct {
	dst, src uint8
	// The destination is rotated left, masked with keep, XORed with flip and added to add.
	rotate          uint8
	multiplies      bool
	keep, flip, add uint64
	// Unless the instruction multiplies by the source, it XORs with source&xor and adds source*sign.
	xor, sign uint64
}

func (in *instruction) apply(dst, source uint64) uint64 {
	dst = (bits.RotateLeft64(dst, int(in.rotate))&in.keep ^ in.flip) + in.add
	result, product := (dst^source&in.xor)+source*in.sign, dst*source
	if in.multiplies { // both are at hand, so this compiles to a conditional move
		result = product
	}
	return result
}

// drawMultiplication makes a blank instruction MULOR, MULXOR or MULADD.
func (in *instruction) drawMultiplication(forOpcode uint32, forImmediate uint64) {
	immediate := [...]uint64{1, 9, 33}[forImmediate%3]
	in.multiplies, in.keep = true, math.MaxUint64
	switch forOpcode % 3 {
	case 0: // OR clears the bits and then flips them
		in.keep, in.flip = ^immediate, immediate
	case 1:
		in.flip = immediate
	case 2:
		in.add = immediate
	}
}

// drawShift makes a blank instruction one of the nine from XORROR to SUBLSR.
func (in *instruction) drawShift(forOpcode uint32, forImmediate uint64) {
	const rotation, arithmetic = 0, 1 // and 2 is the logical shift
	shift, combination := forOpcode%9/3, forOpcode%3
	count := 1 + forImmediate%3
	in.keep = math.MaxUint64 >> count
	switch shift {
	case rotation:
		count, in.keep = 1+forImmediate%63, math.MaxUint64
	case arithmetic: // flipping the shifted sign bit and subtracting it extends it
		in.flip = 1 << (63 - count)
		in.add = -in.flip
	}
	in.rotate = uint8(64 - count)
	// The combinations are XOR, addition and subtraction.
	in.xor = [...]uint64{math.MaxUint64, 0, 0}[combination]
	in.sign = [...]uint64{0, 1, math.MaxUint64}[combination]
}
