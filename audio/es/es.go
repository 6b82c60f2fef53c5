// Package es holds the digits in Latin American Spanish for package audio:
// four synthetic voices.
//
//	kind, err := audio.New(&audio.Options{Voices: es.Voices(), Language: "es"})
package es

import (
	"embed"
	"io/fs"

	"github.com/captcha/captcha/audio/internal/voiceset"
)

//go:embed voices
var files embed.FS

// Voices returns the recordings, for the field Voices of audio.Options.
func Voices() fs.FS { return voiceset.Set{FS: files, Language: "es"} }
