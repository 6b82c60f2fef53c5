package audio

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/testkit"
)

// wavOf makes a file of 16-bit mono PCM at the mixer's rate.
func wavOf(parts ...[]int16) []byte {
	samples := slices.Concat(parts...)
	file := appendHeader(nil, 2*len(samples))
	binary.LittleEndian.PutUint32(file[28:], 2*sampleRate)
	file[32], file[34] = 2, 16
	file, _ = binary.Append(file, binary.LittleEndian, samples)
	return file
}

func beep(milliseconds int) []int16 {
	return tone[int16](300, sampleRate, samplesIn(milliseconds), 8000)
}

func quiet(milliseconds int) []int16 { return make([]int16, samplesIn(milliseconds)) }

func patched(file []byte, at int, with ...byte) []byte {
	file = bytes.Clone(file)
	copy(file[at:], with)
	return file
}

// voicesWith has a sound file for each digit but 7.
func voicesWith(name string, file []byte) fstest.MapFS {
	fsys := fstest.MapFS{name: {Data: file}}
	for _, digit := range "012345689" {
		fsys[string(digit)+".wav"] = &fstest.MapFile{Data: wavOf(beep(200))}
	}
	return fsys
}

func TestFilesAsSoxWritesThem(t *testing.T) {
	sox := testkit.Program(t, "sox")
	for format, effects := range map[string]string{
		"-b 8 -e unsigned -r 8000":      "",
		"-e a-law -r 8000":              "",
		"-e mu-law -r 16000":            "",
		"-b 16 -e signed -r 22050":      "pad 2 3",
		"-b 16 -e signed -r 44100 -c 2": "remix 0 1",
		"-b 16 -e signed -r 32000 -c 2": "remix 1 1i",
		"-b 24 -e signed -r 48000 -c 6": "gain -40",
		"-b 32 -e signed -r 96000":      "gain -9 dcshift 0.3",
		"-b 32 -e float -r 192000 -c 2": "",
		"-b 64 -e float -r 11025":       "",
	} {
		out := filepath.Join(t.TempDir(), "7.wav")
		cmd := exec.Command(sox, slices.Concat([]string{"-R", "-t", "wav", "-"}, strings.Fields(format), []string{out}, strings.Fields(effects))...)
		cmd.Stdin = bytes.NewReader(wavOf(beep(400)))
		output, err := cmd.CombinedOutput()
		require.NoError(t, err, string(output))
		file, err := os.ReadFile(out)
		require.NoError(t, err)

		samples, err := prepare(file)
		require.NoError(t, err, format)
		assert.InDelta(t, samplesIn(440), len(samples), float64(samplesIn(45)), format)
		assert.Greater(t, purity(samples[samplesIn(50):samplesIn(350)], 300), 0.995, format)
		assert.InEpsilon(t, level, rms(samples), 0.02, format)
	}
}

func TestHarmlessOdditiesChangeNothing(t *testing.T) {
	file := wavOf(beep(200))
	want, err := prepare(file)
	require.NoError(t, err)
	for name, odd := range map[string][]byte{
		"a chunk of odd size": slices.Concat(file[:36], []byte("LIST\x03\x00\x00\x00abc\x00"), file[36:]),
		"data before format":  slices.Concat(file[:12], file[36:], file[12:36]),
		"a tag at the end":    slices.Concat(file, []byte("TAG and whatever follows")),
		"written to a pipe":   patched(file, 40, 255, 255, 255, 255),
		"no size":             patched(file, 40, 0, 0, 0, 0),
	} {
		got, err := prepare(odd)
		require.NoError(t, err, name)
		assert.Equal(t, want, got, name)
	}
}

func TestRoomNoiseIsTrimmed(t *testing.T) {
	samples, random := slices.Concat(quiet(2000), beep(300), quiet(2000)), rand.New(rand.NewPCG(5, 6))
	for i := range samples {
		samples[i] += int16(between(random, -400, 400))
	}
	got, err := prepare(wavOf(samples))
	require.NoError(t, err)
	assert.InDelta(t, samplesIn(360), len(got), float64(samplesIn(25)))
}

func TestFaultsNameTheFileAndTheCause(t *testing.T) {
	good := wavOf(beep(200))
	for want, file := range map[string][]byte{
		"not a WAV file":                      []byte("some text by another name"),
		"it is an MP3 recording":              []byte("ID3\x04 by another name"),
		"cut short":                           good[:1000],
		"damaged: it lacks":                   good[:36],
		"format 0x11 with 16 bits is not":     patched(good, 20, 0x11),
		"0 channels":                          patched(good, 22, 0),
		"the rate of 0 Hz":                    patched(good, 24, 0, 0),
		"the header is damaged":               patched(good, 32, 0),
		"it is silent":                        wavOf(quiet(500)),
		"its sound lasts 20 ms":               wavOf(quiet(200), beep(15), quiet(200)),
		"its sound lasts 3010 ms":             wavOf(beep(3000)),
		"longer than the limit of 20 seconds": wavOf(quiet(21_000)),
		"larger than the limit of 32 MiB":     make([]byte, 32<<20+1),
		"it holds a click":                    wavOf(tone[int16](300, sampleRate, 4000, 900), []int16{32000}),
	} {
		_, err := New(&Options{Voices: voicesWith("anna/7.wav", file)})
		assert.ErrorContains(t, err, `audio: Options.Voices: "anna/7.wav": `+want)
	}
}

func TestFileNames(t *testing.T) {
	for _, name := range []string{"7.WAV", "a/b/7.wav", "7_anna_2.wav", "7-ü.wav", "7 (copy).wav"} {
		_, err := New(&Options{Voices: voicesWith(name, wavOf(beep(200)))})
		assert.NoError(t, err, name)
	}
	for _, name := range []string{"70.wav", "seven.wav", "._7.wav"} {
		_, err := New(&Options{Voices: voicesWith(name, wavOf(beep(200)))})
		assert.ErrorContains(t, err, "no recording of the digit 7; name one 7.wav", name)
	}
}

func TestTheShortestAndLongestRecordingsFit(t *testing.T) {
	skipUnderRace(t)
	for _, milliseconds := range []int{minSpeech - 5, maxSpeech - 10} {
		fsys := fstest.MapFS{}
		for digit := range 10 {
			fsys[fmt.Sprint(digit, ".wav")] = &fstest.MapFile{Data: wavOf(beep(milliseconds))}
		}
		for _, o := range []Options{{Pitch: 25, Pace: 30}, {Pitch: 25, Pace: -1}, {Pitch: -1, Pace: -1}} {
			o.Voices, o.Length, o.Interval = fsys, 1, 1000
			kind := newKind(t, &o)
			for i := range 20 {
				requireUnclipped(t, render(t, kind, seedOf(i)))
			}
		}
	}
}

func TestSoxReadsWhatWeWrite(t *testing.T) {
	file := render(t, newKind(t, nil), seedOf(0))
	cmd := exec.Command(testkit.Program(t, "sox"), "-t", "wav", "-", "-r", "48000", "-b", "16", "-c", "1", "-t", "raw", "-")
	var warnings bytes.Buffer
	cmd.Stdin, cmd.Stderr = bytes.NewReader(file), &warnings
	played, err := cmd.Output()
	require.NoError(t, err)
	assert.Empty(t, warnings.String(), "sox warns of a bad header, and of clipping as it resamples")
	assert.InDelta(t, (len(file)-headerBytes)*48000/sampleRate, len(played)/2, 2)
}

func FuzzVoiceFile(f *testing.F) {
	speech, err := fs.ReadFile(english(), "voices/8-kal16.wav")
	require.NoError(f, err)
	f.Add(speech)
	f.Add(wavOf(beep(90)))
	f.Add(patched(patched(wavOf(beep(400)), 20, formatFloat), 32, 4, 0, 32))
	f.Add(patched(wavOf(beep(90)), 24, 0x40, 0x1f))
	f.Fuzz(func(t *testing.T, file []byte) {
		samples, err := prepare(file)
		if err != nil {
			return
		}
		require.LessOrEqual(t, len(samples), samplesIn(maxSpeech+100))
		require.Greater(t, rms(samples), int64(0))
		for _, change := range []int{-len(samples) / 2, len(samples) / 2} {
			require.NotEmpty(t, appendPlayed(nil, newClip(samples).appendStretched(nil, change), unit*5/4))
		}
	})
}

func TestTheWordIsFoundInARoom(t *testing.T) {
	room, err := os.ReadFile("testdata/room.wav")
	require.NoError(t, err)
	samples, err := prepare(room)
	require.NoError(t, err)
	assert.InDelta(t, samplesIn(350), len(samples), float64(samplesIn(40)))

	// A rumble is noise whose loudness differs widely from frame to frame.
	withRumble := func(amplitude int, parts ...[]int16) []int16 {
		samples, random, rumble := slices.Concat(parts...), rand.New(rand.NewPCG(7, 8)), 0
		for i := range samples {
			rumble = rumble*15/16 + between(random, -amplitude, amplitude)
			samples[i] += int16(rumble)
		}
		return samples
	}
	click, breath := tone[int16](2000, sampleRate, samplesIn(8), 30000), tone[int16](900, sampleRate, samplesIn(250), 600)
	for name, recorded := range map[string][]int16{
		"a faint rumble":      withRumble(80, quiet(1500), beep(300), quiet(1500)),
		"a loud rumble":       withRumble(600, quiet(4000), beep(300), quiet(900)),
		"a short file":        withRumble(200, quiet(800), beep(300), quiet(800)),
		"zeros before it":     slices.Concat(quiet(1000), withRumble(80, quiet(1500), beep(300), quiet(1500))),
		"the recorder's keys": withRumble(20, click, quiet(1200), beep(300), quiet(1200), click),
		"a breath":            slices.Concat(breath, quiet(900), beep(300), quiet(500)),
		"a pause in the word": withRumble(80, quiet(1500), beep(150), quiet(100), beep(50), quiet(1500)),
	} {
		samples, err := prepare(wavOf(recorded))
		require.NoError(t, err, name)
		assert.InDelta(t, samplesIn(370), len(samples), float64(samplesIn(40)), name)
	}
}

func TestAllBadFilesAreListedAtOnce(t *testing.T) {
	fsys := voicesWith("7.MP3", []byte("ID3\x04"))
	fsys["1.wav"].Data, fsys["2.wav"].Data = wavOf(quiet(500)), []byte("OggS\x00")
	delete(fsys, "9.wav")
	_, err := New(&Options{Voices: fsys})
	assert.EqualError(t, err, `audio: Options.Voices: 4 faults:
  "2.wav": it is an Ogg recording, which is not read here; save it as WAV (16-bit PCM)
  "7.MP3": it is an MP3 recording, which is not read here; save it as WAV (16-bit PCM)
  "1.wav": it is silent
  no recording of the digit 9; name one 9.wav or 9-anything.wav`)
}

func TestSoftSoundsAreNotTakenForARoom(t *testing.T) {
	hum := tone[int16](200, sampleRate, samplesIn(450), 1600)
	samples, err := prepare(wavOf(quiet(300), hum, beep(300), hum, quiet(300)))
	require.NoError(t, err)
	assert.Greater(t, len(samples), samplesIn(1200))
}
