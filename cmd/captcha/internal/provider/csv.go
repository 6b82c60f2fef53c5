package provider

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/big"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/captcha/captcha/internal/userfile"
)

const (
	wantColumns = "want the columns start,end,number,organisation"
	// maxTitleRows may stand above the first range: a title, a header and the like.
	maxTitleRows = 10
	// headBytes reach past those rows.
	headBytes = 4096
)

// appendCSV reads rows of start, end, number and a name, which it does not use.
func appendCSV(spans []span, data []byte) ([]span, error) {
	text, err := plainText(data)
	if err != nil {
		return nil, err
	}
	rows := csv.NewReader(bytes.NewReader(text))
	rows.Comma, rows.FieldsPerRecord, rows.ReuseRecord = delimiterOf(text), -1, true
	rows.TrimLeadingSpace = rows.Comma != '\t'

	before, titles, width := len(spans), 0, 0
	var firstFault error // of the rows that are taken for titles, until a range shows that they were
	spans = slices.Grow(spans, min(bytes.Count(text, []byte("\n"))+1, len(text)/len("1,1,1\n"), maxRanges))
	for {
		row, err := rows.Read()
		if err == io.EOF {
			break
		} else if parse, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, cmp.Or(firstFault, fmt.Errorf("line %d: %w; %s", parse.StartLine, parse.Err, wantColumns))
		} else if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(row, func(field string) bool { return strings.TrimSpace(field) != "" }) {
			continue
		}
		s, err := parseRow(row)
		if isUnfinished := rows.InputOffset() == int64(len(text)) && !bytes.HasSuffix(text, []byte("\n")); err == nil && isUnfinished && len(row) < width {
			err = errors.New("the file is cut short") // perhaps within the number
		}
		if err != nil {
			line, _ := rows.FieldPos(0)
			err = fmt.Errorf("line %d: %w", line, err)
			if len(spans) > before || slices.ContainsFunc(row, looksLikeAddress) {
				return nil, err
			}
			if firstFault, titles = cmp.Or(firstFault, err), titles+1; titles > maxTitleRows {
				return nil, firstFault
			}
			continue
		}
		if spans, width, firstFault = append(spans, s), len(row), nil; len(spans)-before > maxRanges {
			return nil, errTooManyRanges
		}
	}
	if !slices.ContainsFunc(spans[before:], func(s span) bool { return s.number != 0 }) {
		return nil, cmp.Or(firstFault, errors.New("it has no range with a provider; "+wantColumns))
	}
	return spans, nil
}

// plainText returns text whose lines end in "\n". It leaves a code page as it is,
// since only the names could show one.
func plainText(data []byte) ([]byte, error) {
	if bytes.IndexByte(data, 0) >= 0 { // UTF-16, or no text
		text, err := userfile.DecodeText(data)
		if err != nil {
			return nil, fmt.Errorf("it is neither a MaxMind database nor CSV: %w", err)
		}
		return []byte(text), nil
	}
	data = bytes.TrimSuffix(data, []byte("\x1a"))
	// A mark can also stand where files were joined.
	for _, pair := range [...][2]string{{"\ufeff", ""}, {"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}} {
		if bytes.Contains(data, []byte(pair[0])) {
			data = bytes.ReplaceAll(data, []byte(pair[0]), []byte(pair[1]))
		}
	}
	return data, nil
}

// delimiterOf returns what follows the first address that starts a line.
func delimiterOf(text []byte) rune {
	for line := range strings.Lines(string(text[:min(len(text), headBytes)])) {
		if at := strings.IndexAny(line, ",;\t|"); at >= 0 && looksLikeAddress(strings.Trim(line[:at], `" `)) {
			return rune(line[at])
		}
	}
	return ','
}

// looksLikeAddress tells a row of data, which must be right, from a title. A small
// number, such as a year or a count, is below every public address.
func looksLikeAddress(field string) bool {
	field, _, _ = strings.Cut(field, "/")
	_, err := parsePoint(field)
	return err == nil && (len(field) >= len("16777216") || strings.ContainsAny(field, ".:"))
}

func parseRow(row []string) (s span, err error) {
	if s.first, err = parsePoint(row[0]); err != nil {
		return s, err
	}
	if len(row) < 3 {
		return s, errors.New("it has too few columns; " + wantColumns)
	}
	if s.last, err = parsePoint(row[1]); err != nil {
		return s, err
	}
	s.number, err = ParseNumber(row[2])
	switch {
	case err != nil && isCountryCode(row[2]):
		return s, fmt.Errorf("%q looks like a country; want an ASN database, whose third column is a provider's number", row[2])
	case err != nil:
		return s, err
	case s.first.isIPv4() != s.last.isIPv4():
		return s, errors.New("the range has one end in IPv4 and the other in IPv6")
	case s.first.compare(s.last) > 0:
		return s, errors.New("the range ends before it starts")
	}
	return s, nil
}

func isCountryCode(field string) bool {
	return len(field) == 2 && strings.Trim(field, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
}

// parsePoint reads an address, or its value in decimal. A value of 32 bits is IPv4.
func parsePoint(field string) (point, error) {
	const maxDigits = 39 // of 128 bits
	field = strings.TrimSpace(field)
	if strings.ContainsAny(field, ".:") {
		if addr, err := netip.ParseAddr(field); err == nil && addr.Zone() == "" {
			return pointOf(addr), nil
		}
	} else if value, err := strconv.ParseUint(field, 10, 32); err == nil {
		return point{low: 0xffff<<32 | value}, nil
	} else if len(field) <= maxDigits && strings.Trim(field, "0123456789") == "" {
		if value, ok := new(big.Int).SetString(field, 10); ok && value.BitLen() <= 128 {
			return pointOf(netip.AddrFrom16([16]byte(value.FillBytes(make([]byte, 16))))), nil
		}
	}
	return point{}, fmt.Errorf("%.50q is not an IP address, or one as a whole number; %s", field, wantColumns)
}
