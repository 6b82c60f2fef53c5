// Package audio speaks digits over babble and noise, for people who cannot see
// a picture. Its digits are drawn afresh, so hearing them helps with no picture.
//
// English is built in. The sub-packages de, es, fr, it, pt and ru hold other
// voices, and [Options.Voices] takes recordings of your own. The media is a WAV
// file of 8-bit mono PCM at 11,025 Hz.
//
// Offer it beside a picture, in the language that your visitors speak:
//
//	speech, err := audio.New(&audio.Options{Voices: de.Voices(), Language: "de"})
//	guard, err := captcha.New(&captcha.Options{Puzzles: []challenge.Kind{picture, speech}})
package audio

//go:generate go run ../tools/generate/voices
