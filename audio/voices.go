package audio

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/captcha/captcha/audio/internal/voiceset"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/userfile"
)

const (
	maxFileMiB = 32
	maxFiles   = 5000
	// A digit's length without the silence around it, in milliseconds.
	minSpeech, maxSpeech = 80, 2000
)

//go:embed voices
var englishFiles embed.FS

func english() fs.FS { return voiceset.Set{FS: englishFiles, Language: "en"} }

// voices is all that a mixer draws on. It is read-only.
type voices struct {
	takes   [10][]*clip // by digit
	longest int         // samples
}

// openVoices reads users' files at once, to report their faults, and built-in ones when first heard.
func openVoices(fsys fs.FS) (func() *voices, error) {
	if _, builtIn := fsys.(voiceset.Set); builtIn {
		return sync.OnceValue(func() *voices {
			v, err := readVoices(fsys)
			if err != nil {
				panic("audio: the embedded voices are damaged: " + err.Error())
			}
			return v
		}), nil
	}
	if option.IsNil(fsys) {
		return nil, errors.New("holds a nil pointer")
	}
	v, err := readVoices(fsys)
	return func() *voices { return v }, err
}

func readVoices(fsys fs.FS) (*voices, error) {
	listing, err := userfile.Survey(fsys, ".wav")
	if err != nil {
		return nil, err
	}
	faults := listing.Faults()
	if len(listing.Names) == 0 {
		return nil, faults.Err()
	}
	var named [10]bool // a digit whose file is at fault is not also called missing
	for _, unread := range listing.Unread {
		if digit, ok := digitOf(unread.File); ok {
			named[digit] = true
		}
	}
	names := slices.DeleteFunc(listing.Names, func(name string) bool {
		_, ok := digitOf(name)
		return !ok
	})
	if len(names) > maxFiles {
		return nil, fmt.Errorf("%d recordings is over the limit of %d", len(names), maxFiles)
	}
	v := new(voices)
	for _, name := range names {
		digit, _ := digitOf(name)
		named[digit] = true
		faults.Add(v.add(fsys, name, digit))
	}
	for digit, found := range named {
		if !found {
			faults.Add(fmt.Errorf("no recording of the digit %d; name one %[1]d.wav or %[1]d-anything.wav", digit))
		}
	}
	return v, faults.Err()
}

// digitOf reads a file's name. Folders of telephone prompts also hold 10.wav and the like.
func digitOf(name string) (digit int, ok bool) {
	base := path.Base(name) + "."
	return int(base[0] - '0'), '0' <= base[0] && base[0] <= '9' && strings.ContainsRune(".-_ ", rune(base[1]))
}

func (v *voices) add(fsys fs.FS, name string, digit int) error {
	file, err := userfile.Read(fsys, name, maxFileMiB)
	if err != nil {
		return err
	}
	samples, err := prepare(file)
	if err != nil {
		return fmt.Errorf("%q: %w", name, err)
	}
	v.takes[digit] = append(v.takes[digit], newClip(samples))
	v.longest = max(v.longest, len(samples))
	return nil
}

// prepare turns a WAV file into speech at the mixer's rate and level.
func prepare(file []byte) ([]int16, error) {
	r, err := parseWAV(file)
	if err != nil {
		return nil, err
	}
	speech, err := trim(r.resample())
	if err != nil {
		return nil, err
	}
	loudness, peak := max(1, rms(speech)), int64(max(slices.Max(speech), -slices.Min(speech)))
	if peak*level/loudness > math.MaxInt16*3/4 { // interpolation overshoots by up to a quarter
		return nil, errors.New("it holds a click that is far louder than the speech")
	}
	samples := make([]int16, len(speech))
	for i, s := range speech {
		samples[i] = int16(int64(s) * level / loudness)
	}
	fade(samples, samplesIn(3))
	return samples, nil
}
