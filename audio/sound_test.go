package audio

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func requireUnclipped(t *testing.T, file []byte) {
	t.Helper()
	samples := file[headerBytes:]
	highest := max(int(slices.Max(samples))-128, 128-int(slices.Min(samples)))
	require.LessOrEqual(t, highest, 120)
	require.Greater(t, highest, 16, "it is loud enough")
	require.EqualValues(t, 128, samples[0], "it starts without a click")
	require.EqualValues(t, 128, samples[len(samples)-1], "it ends without a click")
}

func decibels(signal, noise float64) float64 { return 10 * math.Log10(signal/noise) }

// Each digit is measured in the finished file: all that is not the digit counts as noise, rounding too.
func TestEveryDigitStandsClearAndNothingClips(t *testing.T) {
	skipUnderRace(t)
	for tag, voices := range builtIn() {
		kind := newKind(t, &Options{Voices: voices})
		var margins []float64
		for i := range 30 {
			file := render(t, kind, seedOf(i))
			requireUnclipped(t, file)
			m := newMixer(kind, seedOf(i))
			m.speak(kind.solution(seedOf(i)))
			m.spaceOut()
			end := samplesIn(leadIn - minGap)
			for _, word := range m.words {
				require.GreaterOrEqual(t, word.at-end, samplesIn(minGap))
				end = word.at + len(word.samples)
				var spoken, heard, shared float64
				for j, s := range word.samples {
					clean, mixed := float64(s), float64(file[headerBytes+word.at+j])-128
					spoken, heard, shared = spoken+clean*clean, heard+mixed*mixed, shared+clean*mixed
				}
				speech := shared * shared / spoken
				margins = append(margins, decibels(speech, heard-speech))
			}
		}
		slices.Sort(margins)
		t.Logf("%s: speech over background: least %.1f dB, median %.1f dB", tag, margins[0], margins[len(margins)/2])
		assert.Greater(t, margins[0], 8.0, tag)
		assert.InDelta(t, 11.8, margins[len(margins)/2], 1, tag)
	}
}

func TestBabbleAndNoiseHaveTheAmplitudeAsked(t *testing.T) {
	assert.InEpsilon(t, level*40/100, rms(newKind(t, &Options{Babble: 40}).babble().samples), 0.05)

	m := newMixer(newKind(t, &Options{Noise: 40}), seedOf(0))
	m.track, m.peak = slices.Repeat([]int32{level}, 80_000), level // a steady level stands for the speech
	var samples []int32
	for _, b := range m.encode()[4000:76_000] {
		samples = append(samples, int32(b)*100-12800)
	}
	steady := samples[0]
	removeOffset(samples)
	assert.InEpsilon(t, (steady-samples[0])*40/100, rms(samples), 0.05)
}

func TestTheGainIsSetByTheTruePeak(t *testing.T) {
	kind := newKind(t, &Options{Babble: 100, Noise: -1})
	for i := range 20 {
		m := newMixer(kind, seedOf(i))
		m.speak(kind.solution(seedOf(i)))
		m.spaceOut()
		m.layBabble()
		m.speakOverBabble()
		require.LessOrEqual(t, max(slices.Max(m.track), -slices.Min(m.track)), m.peak)
		requireUnclipped(t, m.encode())
	}
}

func TestTheBackgroundCanBeTurnedOff(t *testing.T) {
	file := render(t, newKind(t, &Options{Babble: -1, Noise: -1}), seedOf(0))
	assert.Equal(t, []byte{128}, slices.Compact(file[headerBytes:][:samplesIn(leadIn)]))
}

func tone[T sample](hertz float64, rate, count int, amplitude float64) []T {
	samples := make([]T, count)
	for i := range samples {
		samples[i] = T(amplitude * math.Sin(2*math.Pi*hertz*float64(i)/float64(rate)))
	}
	return samples
}

// purity is the share of the power that lies at one frequency.
func purity[T sample](samples []T, hertz float64) float64 {
	var in, across, power float64
	for i, s := range samples {
		sin, cos := math.Sincos(2 * math.Pi * hertz * float64(i) / sampleRate)
		in, across, power = in+float64(s)*sin, across+float64(s)*cos, power+float64(s)*float64(s)
	}
	return 2 * (in*in + across*across) / float64(len(samples)) / power
}

func TestStretchingKeepsThePitch(t *testing.T) {
	c := newClip(tone[int16](147, sampleRate, 6000, 9000))
	for _, change := range []int{-1200, 0, 1200} {
		stretched := c.appendStretched(nil, change)
		assert.InDelta(t, 6000+change, len(stretched), maxPeriod)
		assert.Greater(t, purity(stretched, 147), 0.99)
	}
}

func TestPlayingFasterRaisesThePitch(t *testing.T) {
	played := appendPlayed(nil, tone[int16](1000, sampleRate, 5000, 24000), unit*5/4)
	assert.InDelta(t, 4000, len(played), 4)
	assert.Greater(t, purity(played, 1250), 0.999)
}

func TestResamplingKeepsSpeechAndDropsWhatWouldFold(t *testing.T) {
	const amplitude = fullScale / 2
	resampled := func(hertz float64, rate int) []int32 {
		return recording{rate, tone[int32](hertz, rate, rate/4, amplitude)}.resample()[100:2600]
	}
	for _, rate := range []int{8000, 16000, 22050, 44100, 48000, 192000} {
		kept := resampled(3000, rate)
		assert.Greater(t, purity(kept, 3000), 0.999, rate)
		assert.InEpsilon(t, amplitude/math.Sqrt2, rms(kept), 0.02, rate)
		if rate >= 16000 {
			assert.Less(t, rms(resampled(7000, rate)), int64(amplitude/100), rate)
		}
	}
}
