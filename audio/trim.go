package audio

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Loudness is measured in frames of 10 ms.
const (
	frame = sampleRate / 100
	// longestPause is the frames of quiet that a word may hold, as before the t of "eight".
	longestPause = 20
	// usualWord is the frames that a digit seldom exceeds.
	usualWord = 100
	// leastRoom is the frames of a room's noise from which it is told from a soft consonant.
	leastRoom = 40
	// speechRange is the ratio of a word's loudest power to its faintest, 35 dB.
	speechRange = 3000
)

// trim drops the quiet before and after a word.
func trim(samples []int32) ([]int32, error) {
	const (
		padding = 3                                       // frames, for the faint edge of an f or a th
		silence = (fullScale / 2000) * (fullScale / 2000) // -66 dB
	)
	var powers []int64
	for part := range slices.Chunk(samples, frame) {
		powers = append(powers, meanPower(part))
	}
	if len(powers) == 0 || slices.Max(powers) < silence {
		return nil, errors.New("it is silent")
	}
	// Speech is within 35 dB of the loudest frame; in a noisy room, within as little as 20.
	sorted := slices.Sorted(slices.Values(powers))
	loudest, room := sorted[len(sorted)-1], sorted[len(sorted)/20]
	threshold := min(max(loudest/speechRange, 4*room), loudest/100)
	first, end := 0, len(powers)
	for powers[first] < threshold {
		first++
	}
	for powers[end-1] < threshold {
		end--
	}
	from, to := findWord(powers[first:end])
	first, end = first+from, first+to
	if length := 10 * (end - first); length < minSpeech || length > maxSpeech {
		return nil, fmt.Errorf("its sound lasts %d ms, and one digit takes %d to %d", length, minSpeech, maxSpeech)
	}
	return samples[max(0, first-padding)*frame : min(len(samples), (end+padding)*frame)], nil
}

// burst is a run of frames that stand out from the room.
type burst struct {
	from, to int
	weight   int64 // the sum of amplitudes, in which a word outweighs a louder click
}

// findWord returns the frames of the speech among a room's noise, breaths and
// clicks. It returns them all where what looks like a room could be the word's
// own soft sounds, such as the long n at each end of "neun".
func findWord(powers []int64) (from, to int) {
	const (
		roomPercentile = 15 // low enough to miss the word in a file that is mostly word
		aboveRoom      = 4  // 6 dB
		softestSound   = 50 // 17 dB below its vowel
	)
	steady := withoutSpikes(powers)
	sorted := slices.Sorted(slices.Values(steady))
	room, loudest := sorted[len(sorted)*roomPercentile/100], sorted[len(sorted)-1]
	threshold := max(aboveRoom*room, loudest/speechRange, 1)
	couldBeWord := 10*len(powers) <= maxSpeech && loudest < softestSound*room
	if len(powers) <= usualWord || couldBeWord || loudest < 2*threshold {
		return 0, len(powers)
	}
	var bursts []burst
	for i, power := range steady {
		if power < threshold {
			continue
		}
		if len(bursts) == 0 || i-bursts[len(bursts)-1].to > longestPause {
			bursts = append(bursts, burst{from: i})
		}
		last := &bursts[len(bursts)-1]
		last.to, last.weight = i+1, last.weight+squareRoot(power)
	}
	// A second sound of like weight may be the word, or half of it, so it stays.
	heaviest := slices.MaxFunc(bursts, func(a, b burst) int { return cmp.Compare(a.weight, b.weight) })
	bursts = slices.DeleteFunc(bursts, func(b burst) bool { return 3*b.weight < heaviest.weight })
	if from, to = bursts[0].from, bursts[len(bursts)-1].to; len(powers)-(to-from) < leastRoom {
		return 0, len(powers)
	}
	return from, to
}

// withoutSpikes gives each frame the median of the five around it.
func withoutSpikes(powers []int64) []int64 {
	steady := make([]int64, len(powers))
	for i := range powers {
		near := slices.Sorted(slices.Values(powers[max(i-2, 0):min(i+3, len(powers))]))
		steady[i] = near[(len(near)-1)/2]
	}
	return steady
}
