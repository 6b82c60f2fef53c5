package audio

import (
	"math/rand/v2"
	"slices"
)

const (
	// With four talkers the babble is so even that a recogniser takes it for silence.
	talkers = 2
	// duckPercent is what remains of the babble under a digit.
	duckPercent = 35
	// The talkers' pitches, in percent of the voices', cover the range that the digits take.
	minTalkerPitch, maxTalkerPitch = 80, 125
)

// In milliseconds.
const (
	// A scrap of speech is shorter than a word.
	minScrap, maxScrap = 120, 220
	tapeLength         = 12_000
	minPiece, maxPiece = 200, 500
	// duckTime is how long the babble takes to drop and to return.
	duckTime = 120
	// Scraps swell and die away like syllables; pieces fade just enough not to click.
	scrapFade, pieceFade = 25, 4
)

// tape is a stretch of babble. Each puzzle splices its own from random pieces.
type tape struct {
	samples []int32
	peak    int32
}

// recordBabble has each talker utter scraps of the voices, backwards and at
// other pitches. They have the spectrum of the digits and say nothing.
func recordBabble(v *voices, percent int) tape {
	samples, rng := make([]int32, samplesIn(tapeLength)), rand.New(rand.NewPCG(1, 1))
	// Powers add, so each of n talkers has 1/√n of the amplitude.
	amplitude := int64(percent) * level * unit / squareRoot(talkers*unit*unit) / 100
	var syllable []int16
	for range talkers {
		for at := 0; at < len(samples); at += len(syllable) {
			syllable = appendPlayed(syllable[:0], pickScrap(rng, v), between(rng, unit*minTalkerPitch/100, unit*maxTalkerPitch/100))
			slices.Reverse(syllable)
			fade(syllable, samplesIn(scrapFade))
			addScaled(samples[at:], syllable, int32(amplitude*unit/max(level/2, rms(syllable))))
		}
	}
	return tape{samples, peak(samples)}
}

// pickScrap takes the loudest of three, to miss the silence inside a word.
func pickScrap(rng *rand.Rand, v *voices) (scrap []int16) {
	source := pick(rng, pick(rng, v.takes[:])).samples
	length, most := min(len(source), samplesIn(between(rng, minScrap, maxScrap))), int64(-1)
	for range 3 {
		next := source[rng.IntN(len(source)-length+1):][:length]
		if power := meanPower(next); power > most {
			scrap, most = next, power
		}
	}
	return scrap
}

// layBabble fills the track.
func (m *mixer) layBabble() {
	for rest := m.track; len(rest) > 0; {
		length := min(len(rest), samplesIn(between(m.rng, minPiece, maxPiece)))
		copy(rest[:length], m.babble.samples[m.rng.IntN(len(m.babble.samples)-length):])
		fade(rest[:length], samplesIn(pieceFade))
		rest = rest[length:]
	}
}

// speakOverBabble lowers the babble around each digit, so that the digit stands clear of it.
func (m *mixer) speakOverBabble() {
	const (
		floor = unit * duckPercent / 100
		ramp  = duckTime * sampleRate / 1000
	)
	m.peak = m.babble.peak
	for _, word := range m.words {
		under := m.track[word.at:][:len(word.samples)]
		for i, s := range word.samples {
			under[i] = int32(s) + under[i]*floor>>unitBits
		}
		m.peak = max(m.peak, peak(under))
		before, after := m.track[word.at-ramp:][:ramp], m.track[word.at+len(under):][:ramp]
		for i := range ramp {
			gain := int32(floor + uint(i)*(unit-floor)/ramp)
			before[ramp-1-i] = before[ramp-1-i] * gain >> unitBits
			after[i] = after[i] * gain >> unitBits
		}
	}
}

// The noise is random bytes through a filter that keeps 7/8 of its last value.
// So it falls off above 250 Hz, as speech does, and does not bury the consonants.
const (
	noiseRMS  = 153 // that of a byte, 74, over √(1-(7/8)²)
	noisePeak = 128 * 8
)

// gainBits is the precision of the gain that brings the track to 8 bits.
const gainBits = 23

// encode adds the noise and rounds to bytes, in one pass for speed. The gain
// leaves room for the highest sum that could occur, so nothing can clip.
func (m *mixer) encode() []byte {
	// ceiling is 0.6 dB under full scale: players overshoot when they resample.
	const ceiling = 120
	amplitude := int32(m.options.Noise * level / 100)
	gain := ceiling << gainBits / (m.peak + amplitude*noisePeak/noiseRMS + 1)
	noiseGain := amplitude * gain / noiseRMS

	m.file = slices.Grow(appendHeader(m.file[:0], len(m.track)), len(m.track))[:headerBytes+len(m.track)]
	out := m.file[headerBytes:]
	// The seed's own stream is slower, and noise needs no secrecy.
	roundWithNoise(out, m.track, gain, noiseGain, *rand.NewPCG(m.rng.Uint64(), m.rng.Uint64()))
	fadeBytes(out)
	return m.file
}

func roundWithNoise(out []byte, track []int32, gain, noiseGain int32, source rand.PCG) {
	const zero = 128<<gainBits + 1<<(gainBits-1) // and a half, to round
	var noise int32
	next := func(s int32, random uint64) byte {
		noise += int32(int8(random)) - noise>>3
		return byte((s*gain + noise*noiseGain + zero) >> gainBits)
	}
	for at := 0; at < len(track); at += 8 {
		r, s, b := source.Uint64(), (*[8]int32)(track[at:]), (*[8]byte)(out[at:])
		b[0] = next(s[0], r)
		b[1] = next(s[1], r>>8)
		b[2] = next(s[2], r>>16)
		b[3] = next(s[3], r>>24)
		b[4] = next(s[4], r>>32)
		b[5] = next(s[5], r>>40)
		b[6] = next(s[6], r>>48)
		b[7] = next(s[7], r>>56)
	}
}

func fadeBytes(samples []byte) {
	const ramp = 2048 // about a fifth of a second
	for i := range ramp {
		j := len(samples) - 1 - i
		samples[i], samples[j] = byte(128+(int(samples[i])-128)*i/ramp), byte(128+(int(samples[j])-128)*i/ramp)
	}
}
