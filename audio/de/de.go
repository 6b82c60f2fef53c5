// Package de holds the digits in German for package audio:
// four synthetic voices, which say "zwo" for 2.
//
//	kind, err := audio.New(&audio.Options{Voices: de.Voices(), Language: "de"})
package de

import (
	"embed"
	"io/fs"

	"github.com/captcha/captcha/audio/internal/voiceset"
)

//go:embed voices
var files embed.FS

// Voices returns the recordings, for the field Voices of audio.Options.
func Voices() fs.FS { return voiceset.Set{FS: files, Language: "de"} }
