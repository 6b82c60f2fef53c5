// Command voices rebuilds the spoken digits of package audio and its
// sub-packages. It runs in the folder audio, on Debian 12 with flite, espeak-ng
// and sox installed.
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/captcha/captcha/tools/generate/internal/fetch"
)

// brighten is for voices with most of their power below 300 Hz, where it counts
// as loudness but tells no digit from another.
const brighten = "highpass -1 700 highpass 150"

// voice writes one digit to a WAV file.
type voice struct {
	name    string
	say     func(digit int, file string) error
	effects string // for sox
}

func main() {
	log.SetFlags(0)
	if err := generate(); err != nil {
		log.Fatal("voices: ", err)
	}
}

func generate() error {
	if err := checkInstalled("flite=2.2-5", "espeak-ng=1.51+dfsg-10+deb12u2", "sox=14.4.2+git20190427-3.5"); err != nil {
		return err
	}
	work, err := os.MkdirTemp("", "voices")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(work) }()
	for folder, voices := range map[string][]voice{
		".": {
			flite("kal16", "1.3", "treble +6 2000"),
			flite("awb", "1.3", brighten),
			flite("rms", "1.3", "highpass -1 900"),
			// Its s lies above what the mixer's rate can hold; dropping samples unfiltered folds it down.
			// Stretched like the others, its "two" is taken for "zero".
			flite("slt", "1.0", brighten+" speed 0.88 rate 44100 downsample 4"),
		},
		// "Zwo", as on the telephone: in noise, "zwei" is taken for "drei".
		"de": espeak("null eins zwo drei vier fünf sechs sieben acht neun", "de"),
		"es": espeak("cero uno dos tres cuatro cinco seis siete ocho nueve", "es-419"),
		"fr": espeak("zéro un deux trois quatre cinq six sept huit neuf", "fr"),
		"pt": espeak("zero um dois três quatro cinco seis sete oito nove", "pt-br"),
		"it": recorded("asterisk-core-sounds-it-wav=1.6.1-1", "it_IT_m_Carlo", "", 200, 400),
		"ru": recorded("asterisk-core-sounds-ru-wav=1.6.1-1", "ru_RU_f_IvrvoiceRU", brighten, -150, -300),
	} {
		folder = filepath.Join(folder, "voices")
		if err := os.RemoveAll(folder); err != nil {
			return err
		}
		if err := os.Mkdir(folder, 0o755); err != nil {
			return err
		}
		for _, v := range voices {
			for digit := range 10 {
				if err := v.write(digit, filepath.Join(work, "raw.wav"), folder); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// write trims the silence and stores µ-law at the mixer's rate: half the size
// of 16 bits, and cleaner than the challenge that it goes into.
func (v voice) write(digit int, raw, folder string) error {
	if err := v.say(digit, raw); err != nil {
		return err
	}
	const trimStart = " silence 1 0.002 0.3% reverse"
	out := filepath.Join(folder, fmt.Sprintf("%d-%s.wav", digit, v.name))
	effects := "gain -12 " + v.effects + " highpass 70 rate -v 11025 norm -1" + trimStart + trimStart
	return run("sox", append([]string{"-R", "--no-dither", raw, "-e", "mu-law", out}, strings.Fields(effects)...)...)
}

func flite(name, stretch, effects string) voice {
	words := strings.Fields("zero one two three four five six seven eight nine")
	return voice{name: name, effects: effects, say: func(digit int, file string) error {
		return run("flite", "-voice", name, "--setf", "duration_stretch="+stretch, "-t", words[digit], "-o", file)
	}}
}

func espeak(words, language string) (voices []voice) {
	for _, variant := range []string{"m3", "m7", "f3", "f4"} {
		voices = append(voices, voice{name: variant, say: func(digit int, file string) error {
			return run("espeak-ng", "-v", language+"+"+variant, "-s", "140", "-a", "60", "-w", file, strings.Fields(words)[digit])
		}})
	}
	return voices
}

// recorded gives a person's voice, and the same shifted by each number of cents.
func recorded(debianPackage, speaker, effects string, shifts ...int) []voice {
	say := func(digit int, file string) error {
		root, err := fetch.Debian(debianPackage)
		if err != nil {
			return err
		}
		return run("cp", filepath.Join(root, "usr/share/asterisk/sounds", speaker, "digits", strconv.Itoa(digit)+".wav"), file)
	}
	voices := []voice{{name: "recorded", say: say, effects: effects}}
	for i, cents := range shifts {
		voices = append(voices, voice{name: fmt.Sprint("shifted", i+1), say: say, effects: fmt.Sprint(effects, " rate 32000 pitch ", cents, " 30 12 10")})
	}
	return voices
}

func checkInstalled(specs ...string) error {
	for _, spec := range specs {
		name, want, _ := strings.Cut(spec, "=")
		if got, _ := exec.Command("dpkg-query", "--show", "--showformat=${Version}", name).Output(); string(got) != want {
			return fmt.Errorf("%s is at version %q; run apt-get install %s", name, got, spec)
		}
	}
	return nil
}

func run(program string, args ...string) error {
	if output, err := exec.Command(program, args...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s %q: %w\n%s", program, args, err, output)
	}
	return nil
}
