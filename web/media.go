package web

import (
	"bytes"
	"cmp"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/front/problem"
)

// maxScale serves the densest phones. A picture's cost grows with its square.
const maxScale = 3

func mediaPath(id string) string { return "challenges/" + id + "/media" }

func lookOf(theme string, scale int) (challenge.Look, error) {
	if theme != "" && theme != "light" && theme != "dark" {
		return challenge.Look{}, problem.New(http.StatusBadRequest, problem.BadRequest, fmt.Sprintf("theme: %.20q is not light or dark", theme))
	}
	if scale < 0 || scale > maxScale {
		return challenge.Look{}, problem.New(http.StatusBadRequest, problem.BadRequest, fmt.Sprintf("scale: want a whole number from 1 to %d", maxScale))
	}
	return challenge.Look{Dark: theme == "dark", Scale: scale}, nil
}

// puzzleFor returns a live challenge's puzzle, drawn for a screen if its kind can.
func (h *Handler) puzzleFor(r *http.Request, id, theme string, scale int) (challenge.Puzzle, error) {
	look, err := lookOf(theme, scale)
	if err != nil {
		return nil, err
	}
	puzzle, err := h.plainManager.Puzzle(r.Context(), id)
	if adaptable, ok := puzzle.(challenge.Adaptable); ok {
		puzzle = adaptable.Adapt(look)
	}
	return puzzle, err
}

func (h *Handler) serveMedia(w http.ResponseWriter, r *http.Request, id string) error {
	query := r.URL.Query()
	scale, err := strconv.Atoi(cmp.Or(query.Get("scale"), "1"))
	if err != nil {
		scale = -1 // lookOf words the error
	}
	puzzle, err := h.puzzleFor(r, id, query.Get("theme"), scale)
	if err != nil {
		return err
	}
	if r.Method == http.MethodHead { // its length is not worth the drawing
		w.Header().Set("Content-Type", puzzle.Prompt().MediaType)
		w.Header().Set("Accept-Ranges", "bytes")
		return nil
	}
	media, err := h.render(r, puzzle)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", puzzle.Prompt().MediaType)
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(media))
	return nil
}

// inline returns the media as a data URI, which counts as a fetch. If that fails
// it returns "": the challenge is issued by now, and its media's route says why.
func (h *Handler) inline(r *http.Request, id string, preferred preferences) string {
	if h.admit(h.fetches, r, "") != nil {
		return ""
	}
	var uri string
	puzzle, err := h.puzzleFor(r, id, preferred.Theme, preferred.Scale)
	if err == nil {
		err = h.inTurn(h.drawing, r, func() (err error) {
			uri, err = challenge.DataURI(puzzle)
			return err
		})
	}
	if err != nil {
		h.reportFault(r, err)
	}
	return uri
}

func (h *Handler) render(r *http.Request, puzzle challenge.Puzzle) ([]byte, error) {
	var media bytes.Buffer
	if err := h.inTurn(h.drawing, r, func() error { return puzzle.Render(&media) }); err != nil {
		return nil, fmt.Errorf("web: rendering a challenge: %w", err)
	}
	return media.Bytes(), nil
}
