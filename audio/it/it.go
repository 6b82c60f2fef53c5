// Package it holds the digits in Italian for package audio:
// one person's voice, at three pitches.
//
//	kind, err := audio.New(&audio.Options{Voices: it.Voices(), Language: "it"})
package it

import (
	"embed"
	"io/fs"

	"github.com/captcha/captcha/audio/internal/voiceset"
)

//go:embed voices
var files embed.FS

// Voices returns the recordings, for the field Voices of audio.Options.
func Voices() fs.FS { return voiceset.Set{FS: files, Language: "it"} }
