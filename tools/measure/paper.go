package main

import (
	"fmt"
	"image"
	"strings"
	"unicode"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/tgc"
)

// paperExperiment is the tgc paper's: gocr as it comes, on a bitmap of each screen.
// A strict reading has the letter and no other; a loose one has it among others.
func paperExperiment(s sample) error {
	control := tgc.Paper()
	control.Distracters, control.MinTilt, control.MaxTilt, control.Slide = -1, -1, -1, -1
	header("options", "screens", "strict", "loose", "whole answers, loose")
	for _, row := range []struct {
		name    string
		options *tgc.Options
	}{{"`tgc.Paper()`", tgc.Paper()}, {"undistorted control", control}} {
		kind, err := tgc.New(row.options)
		if err != nil {
			return err
		}
		var pages []page
		var letters string
		for i := range s.size {
			puzzle := kind.Generate(s.seed(i)).(challenge.Paged)
			letters += puzzle.Solution()
			for _, screen := range puzzle.Screens() {
				pages = append(pages, page{image: printed(screenShape(screen, image.Pt(1, 1)))})
			}
		}
		texts, err := reader{"gocr", gocr}.readAll(pages)
		if err != nil {
			return err
		}
		strict, loose, spoilt := 0, 0, map[int]bool{}
		for i, text := range texts {
			text = strings.ToUpper(keep(text, unicode.IsLetter))
			if text == letters[i:i+1] {
				strict++
			}
			if strings.Contains(text, letters[i:i+1]) {
				loose++
			} else {
				spoilt[i*s.size/len(texts)] = true
			}
		}
		fmt.Printf("| %s | %d | %.1f%% | %.1f%% | %d of %d |\n", row.name, len(texts), percent(strict, len(texts)), percent(loose, len(texts)), s.size-len(spoilt), s.size)
	}
	return nil
}
