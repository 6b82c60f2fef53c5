// Package audio speaks digits over babble and noise, for people who cannot see
// a picture. The answer is its own: it gives away no picture's.
//
// English is built in. The sub-packages de, es, fr, it, pt and ru hold other
// voices, and [Options.Voices] takes recordings of your own. The media is a WAV
// file of 8-bit mono PCM at 11,025 Hz.
package audio

//go:generate go run ../tools/generate/voices
