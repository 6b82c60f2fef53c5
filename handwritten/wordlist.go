package handwritten

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/captcha/captcha/internal/userfile"
)

// plentyOfWords is enough to go on with, even if most of a list was left out.
const plentyOfWords = 100

// readWords returns the words in lower case and in order, so that neither the
// order of the files nor a repeat moves a solution.
func readWords(fsys fs.FS) ([]string, error) {
	listing, err := userfile.Survey(fsys, ".txt", ".csv")
	if err != nil {
		return nil, err
	}
	names := slices.DeleteFunc(slices.Clone(listing.Names), userfile.IsCompanion)
	if len(names) == 0 {
		names = listing.Names
	}
	isText := func(name string) bool { return strings.EqualFold(path.Ext(name), ".txt") }
	var words []string
	faults, hasText := listing.Faults(), slices.ContainsFunc(names, isText)
	for _, name := range names {
		if !isText(name) && slices.ContainsFunc(names, func(list string) bool { return isText(list) && userfile.AreTwins(list, name) }) {
			continue // the table that a list was made from
		}
		if hasText && !isText(name) { // to add its words unasked would move the solutions of the others
			faults.Add(fmt.Errorf("%q: beside .txt lists, a table is read only if its name ends in .txt too; rename it or move it away", name))
			continue
		}
		text, err := userfile.ReadText(fsys, name)
		faults.Add(err)
		if err == nil {
			more, err := parseWords(text)
			if words = append(words, more...); err != nil {
				faults.Add(fmt.Errorf("%q: %w", name, err))
			}
		}
	}
	slices.Sort(words)
	return slices.Compact(words), faults.Err()
}

// parseWords reads a word a line, or else a column of a table.
func parseWords(text string) ([]string, error) {
	lines := slices.DeleteFunc(userfile.Lines(text), func(l userfile.Line) bool { return l.Text[0] == '#' })
	if len(lines) == 0 {
		return nil, errors.New("it is empty")
	}
	var words []string
	for _, line := range lines {
		if word, ok := asWord(line.Text); ok {
			words = append(words, word)
		}
	}
	// The odd lines of a plain list stay out, whatever could be made of them: a
	// word more would move every solution.
	if 10*len(words) >= 9*len(lines) || len(words) >= plentyOfWords && 2*len(words) >= len(lines) {
		return words, nil
	}
	return tableOf(lines).words()
}

func asWord(text string) (string, bool) {
	word := norm.NFKC.String(strings.ToLower(text))
	return word, word != "" && !strings.ContainsFunc(word, func(char rune) bool { return !unicode.IsLetter(char) })
}

func isNumber(text string) bool {
	return strings.ContainsFunc(text, unicode.IsDigit) && strings.Trim(text, "0123456789.,+-%eE ") == ""
}

type row struct {
	userfile.Line
	cells []string
}

func (r row) cell(column int) string {
	if column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

type table []row

// tableOf parts lines at the separator that the most of them have, or else at spaces.
func tableOf(lines []userfile.Line) table {
	separator, most := ' ', (len(lines)-1)/3
	for _, candidate := range "\t;|,:" {
		count := 0
		for _, line := range lines {
			if strings.ContainsRune(line.Text, candidate) {
				count++
			}
		}
		if count > most {
			separator, most = candidate, count
		}
	}
	var t table
	for _, line := range lines {
		cells := cellsOf(line.Text, separator)
		for i, cell := range cells {
			cell, _, _ = strings.Cut(cell, "/") // Hunspell's flags follow
			cells[i] = strings.Trim(cell, " \t\u00a0\"'-*•")
		}
		if cells = trimEmpty(cells); len(cells) > 0 {
			t = append(t, row{line, cells})
		}
	}
	return t
}

func cellsOf(line string, separator rune) []string {
	if separator == ' ' {
		// "garden 12" is a word and its count, and "ice tea" is no word.
		if fields := strings.Fields(line); slices.ContainsFunc(fields, isNumber) {
			return fields
		}
		return []string{line}
	}
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.LazyQuotes = separator, true
	cells, _ := reader.Read() // a line that fails has no cells
	return cells
}

// trimEmpty drops the empty cells at the end of a row.
func trimEmpty(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// words returns the one column that holds words, unless they are a mere handful of the rows.
func (t table) words() ([]string, error) {
	t, column := t.withoutHeader()
	if column < 0 {
		var err error
		if column, err = t.wordColumn(); err != nil {
			return nil, err
		}
	}
	var words []string
	var odd table
	for _, r := range t {
		if word, ok := asWord(r.cell(column)); ok {
			words = append(words, word)
		} else {
			odd = append(odd, r)
		}
	}
	switch {
	case len(t) == 0:
		return nil, errors.New("it holds no word")
	case len(words) == 0:
		return nil, fmt.Errorf("no line is one word of letters only; line %d is %.40q", odd[0].Number, odd[0].Text)
	case len(words) < min(len(odd), plentyOfWords):
		return nil, fmt.Errorf("only %d of %d lines give one word of letters only; line %d is %.40q", len(words), len(t), odd[0].Number, odd[0].Text)
	}
	return words, nil
}

// withoutHeader drops the titles and the header above the rows. It returns the
// column that the header calls the words, or -1.
func (t table) withoutHeader() (table, int) {
	const mostTitles = 5
	for i, r := range t[:min(len(t), mostTitles)] {
		// Among counts, "word" is a word like any other.
		column := slices.IndexFunc(r.cells, namesWords)
		if column >= 0 && len(r.cells) > 1 && !slices.ContainsFunc(r.cells, isNumber) {
			return t[i+1:], column
		}
	}
	// Where the rows have numbers, or several cells, what stands above them without is no row.
	for _, isRow := range []func(row) bool{
		func(r row) bool { return len(r.cells) > 1 && slices.ContainsFunc(r.cells, isNumber) },
		func(r row) bool { return len(r.cells) > 1 },
	} {
		if first := slices.IndexFunc(t, isRow); 0 <= first && first < mostTitles && 2*first <= len(t) && t[first:].mostly(isRow) {
			return t[first:], -1
		}
	}
	return t, -1
}

func (t table) mostly(has func(row) bool) bool {
	return 10*len(slices.DeleteFunc(slices.Clone(t), has)) <= len(t)
}

func namesWords(heading string) bool {
	names := []string{"word", "words", "lemma", "term", "token", "wort", "mot", "palabra", "palavra", "parola", "woord", "слово"}
	return slices.Contains(names, strings.ToLower(heading))
}

// wordColumn returns the column with by far the most different words.
func (t table) wordColumn() (int, error) {
	var columns []map[string]bool
	for _, r := range t {
		for i, cell := range r.cells {
			if i == len(columns) {
				columns = append(columns, map[string]bool{})
			}
			if word, ok := asWord(cell); ok {
				columns[i][word] = true
			}
		}
	}
	best := 0
	for i := range columns {
		if len(columns[i]) > len(columns[best]) {
			best = i
		}
	}
	for i := range columns {
		if i != best && 4*len(columns[i]) > 3*len(columns[best]) {
			return 0, fmt.Errorf(`columns %d and %d both hold words; put one word on each line, or head the right column "word"`, min(i, best)+1, max(i, best)+1)
		}
	}
	return best, nil
}
