package challenge

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"maps"
	"mime"
	"net/url"
	"slices"
	"strings"
)

// DataURI renders a puzzle's media as a base64 data URI (RFC 2397), for a client
// that wants it inside the reply rather than from a second request.
func DataURI(puzzle Puzzle) (string, error) {
	declared := puzzle.Prompt().MediaType
	mediaType, parameters, err := mime.ParseMediaType(declared)
	if err != nil {
		return "", fmt.Errorf("challenge: media type %q: %w", declared, err)
	}
	major, minor, ok := strings.Cut(mediaType, "/")
	if !ok {
		return "", fmt.Errorf("challenge: media type %q has no subtype", declared)
	}
	var media bytes.Buffer
	if err := puzzle.Render(&media); err != nil {
		return "", fmt.Errorf("challenge: render: %w", err)
	}
	uri := "data:" + url.PathEscape(major) + "/" + url.PathEscape(minor)
	// A URI has no room for the spaces and quotes that a header allows.
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		uri += ";" + url.PathEscape(name) + "=" + url.PathEscape(parameters[name])
	}
	return uri + ";base64," + base64.StdEncoding.EncodeToString(media.Bytes()), nil
}
