// Package fr holds the digits in French for package audio:
// four synthetic voices.
//
//	kind, err := audio.New(&audio.Options{Voices: fr.Voices(), Language: "fr"})
package fr

import (
	"embed"
	"io/fs"

	"github.com/captcha/captcha/audio/internal/voiceset"
)

//go:embed voices
var files embed.FS

// Voices returns the recordings, for the field Voices of audio.Options.
func Voices() fs.FS { return voiceset.Set{FS: files, Language: "fr"} }
