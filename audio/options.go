package audio

import (
	"io/fs"
	"strings"

	"github.com/captcha/captcha/audio/internal/voiceset"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
)

// Options configure a [Generator]. Each zero field means the default, and
// [challenge.Off], which is -1, turns an amount off.
type Options struct {
	// Name is the kind's name. Default "audio".
	Name string `json:"name,omitempty"`
	// Length is the number of digits, 1 to 32. Default 6.
	Length int `json:"length,omitempty"`
	// Voices holds up to 5,000 WAV files in any folders, each one digit spoken once. A
	// name is the digit and then ".", "-", "_" or a space: "7.wav", "anna/7.wav",
	// "7_anna_2.wav". Other WAV files are skipped, and every digit needs at least one.
	// Default: four synthetic English voices.
	//
	// A file has PCM of 8, 16, 24 or 32 bits, floats of 32 or 64, µ-law or A-law, at 8 to
	// 192 kHz. Of up to 8 channels, the loudest is used. The digit lasts 0.08 to 2
	// seconds, in a file of up to 20 seconds and 32 MiB. [New] finds it among silence,
	// room noise, breaths and clicks, resamples it and evens out the loudness. The babble
	// is made from the same recordings, backwards.
	Voices fs.FS `json:"-"`
	// Spoken is the BCP 47 tag of your own Voices, so that the instruction can
	// name their language. Built-in voices know theirs.
	Spoken string `json:"spoken,omitempty"`
	// Interval is the mean time from one digit to the next in milliseconds, 1,000
	// to 5,000. Raise it to give more time to type. Long recordings stretch it.
	// Default 1,450.
	Interval int `json:"interval,omitempty"`
	// Pitch is how far each digit's pitch may move either way, up to 25 percent. Default 18.
	Pitch int `json:"pitch,omitempty"`
	// Pace is how far each digit's length may change either way, up to 30 percent. Default 20.
	Pace int `json:"pace,omitempty"`
	// Babble is the amplitude of the wordless crowd between digits, up to 100
	// percent of the speech's. It drops to about a third while a digit is spoken.
	// Default 65.
	Babble int `json:"babble,omitempty"`
	// Noise is the amplitude of the steady noise, up to 100 percent of the
	// speech's. Default 12.
	Noise int `json:"noise,omitempty"`
	// Language is the BCP 47 tag of the default wording. It does not change the
	// voices. Default "en".
	Language string `json:"language,omitempty"`
	// Messages override or add wording. The one key is "instruction".
	Messages challenge.Messages `json:"messages,omitempty"`
}

func (o *Options) resolve(check *option.Checker) {
	check.Name(&o.Name, "audio")
	check.Int("Length", &o.Length, 6, 1, option.MaxAnswer)
	check.Int("Interval", &o.Interval, 1450, 1000, 5000)
	check.Amount("Pitch", &o.Pitch, 18, 25)
	check.Amount("Pace", &o.Pace, 20, 30)
	check.Amount("Babble", &o.Babble, 65, 100)
	check.Amount("Noise", &o.Noise, 12, 100)
	if o.Voices == nil {
		o.Voices = english()
	}
}

func spokenLanguage(check *option.Checker, o *Options) string {
	tag := strings.ReplaceAll(o.Spoken, "_", "-")
	primary, _, _ := strings.Cut(strings.ToLower(tag), "-")
	if set, builtIn := o.Voices.(voiceset.Set); builtIn {
		if tag != "" && primary != set.Language {
			check.Failf("Spoken", "%.40q is not the language of the voices, %q; set Voices to change what is spoken", o.Spoken, set.Language)
		}
		return set.Language
	}
	const letters = "abcdefghijklmnopqrstuvwxyz"
	if tag != "" && (len(primary) < 2 || len(primary) > 3 || len(tag) > 64 || strings.Trim(strings.ToLower(tag), letters+"0123456789-") != "") {
		check.Failf("Spoken", "%.40q is not a BCP 47 tag", o.Spoken)
	}
	return tag
}
