// Package pt holds the digits in Brazilian Portuguese for package audio:
// four synthetic voices.
//
//	kind, err := audio.New(&audio.Options{Voices: pt.Voices(), Language: "pt"})
package pt

import (
	"embed"
	"io/fs"

	"github.com/captcha/captcha/audio/internal/voiceset"
)

//go:embed voices
var files embed.FS

// Voices returns the recordings, for the field Voices of audio.Options.
func Voices() fs.FS { return voiceset.Set{FS: files, Language: "pt"} }
