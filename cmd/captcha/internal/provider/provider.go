// Package provider tells the autonomous system of an address, from files in MaxMind's
// format or in the CSV of ip-location-db.
//
// [Load] reads a file whole into a [Table], so all damage shows at the start, a look-up
// cannot fail, and the file may be replaced while the service runs.
package provider

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/captcha/captcha/internal/userfile"
)

// The limits of one file, each about ten times what the whole Internet needs.
const (
	maxFileMiB = 256
	maxRanges  = 8_000_000
)

var errTooManyRanges = fmt.Errorf("it has more than the limit of %d ranges", maxRanges)

// Load reads the files into one table. Its errors name the file, and the line if there is one.
func Load(paths ...string) (*Table, error) {
	var all []span
	for _, path := range paths {
		data, err := read(path)
		if err != nil {
			return nil, err
		}
		if all, err = appendFile(all, filepath.Base(path), data); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return newTable(all), nil
}

func read(path string) ([]byte, error) {
	if info, err := os.Stat(path); err != nil { // this error has the whole path
		return nil, err
	} else if info.IsDir() {
		return nil, fmt.Errorf("%s is a folder; name the files in it", path)
	}
	return userfile.Read(os.DirFS(filepath.Dir(path)), filepath.Base(path), maxFileMiB)
}

// appendFile goes by a file's content. Its name only helps to word an error.
func appendFile(spans []span, name string, data []byte) ([]span, error) {
	unread, isOther := errors.AsType[*userfile.UnreadError](userfile.CheckFormat(name, data, ".csv", ".txt"))
	switch {
	case len(bytes.TrimSpace(data)) == 0:
		return nil, errors.New("the file is empty")
	case bytes.Contains(data, metadataMarker) && !isTar(data):
		return appendMMDB(spans, data)
	case isTar(data):
		return nil, errors.New("it is an archive; unpack it")
	case isOther:
		return nil, fmt.Errorf("it is %s; want an ASN database as .mmdb or .csv, unpacked", unread.Format)
	case strings.EqualFold(filepath.Ext(name), ".mmdb"):
		return nil, errors.New("it is cut short, or is no MaxMind database: the metadata at its end is missing")
	}
	return appendCSV(spans, data)
}

// isTar spots MaxMind's download once a browser has taken the compression off.
func isTar(data []byte) bool {
	const magicOffset = 257
	return bytes.HasPrefix(data[min(magicOffset, len(data)):], []byte("ustar\x00")) ||
		bytes.HasPrefix(data[min(magicOffset, len(data)):], []byte("ustar  \x00"))
}

// ParseNumber reads the number of an autonomous system, as in "16509" or "AS16509".
func ParseNumber(text string) (uint32, error) {
	digits := strings.TrimSpace(text)
	if len(digits) > 2 && strings.EqualFold(digits[:2], "AS") {
		digits = strings.TrimSpace(digits[2:])
	}
	number, err := strconv.ParseUint(digits, 10, 32)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not the number of an autonomous system, such as 16509 or AS16509", text)
	}
	return uint32(number), nil
}
