package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/captcha/captcha/cmd/captcha/internal/corpusbuild"
	"github.com/captcha/captcha/internal/corpus"
)

// shownRejections is how many examples of each reason the summary gives.
const shownRejections = 3

func printCorpusSummary(w io.Writer, result *corpusbuild.Result, reported bool) {
	chars, clusters := map[rune]bool{}, [corpus.Styles]int{}
	for _, sample := range result.Samples {
		chars[sample.Char] = true
		clusters[sample.Style]++
	}
	byReason, read := map[corpusbuild.Reason][]corpusbuild.Rejection{}, len(result.Samples)
	for _, r := range result.Rejected {
		byReason[r.Reason] = append(byReason[r.Reason], r)
		if r.Char != 0 {
			read++
		}
	}
	printf(w, "Kept %d of %d samples (%d%%): %d characters, in clusters of %d, %d and %d.\n",
		len(result.Samples), read, 100*len(result.Samples)/max(read, 1), len(chars), clusters[0], clusters[1], clusters[2])
	if result.Surplus > 0 {
		printf(w, "Passed over %d more, since their characters had enough (--max-per-char).\n", result.Surplus)
	}

	reasons := slices.SortedFunc(maps.Keys(byReason), func(a, b corpusbuild.Reason) int {
		return cmp.Or(len(byReason[b])-len(byReason[a]), cmp.Compare(a, b))
	})
	for _, reason := range reasons {
		group := byReason[reason]
		printf(w, "Rejected %d: %s\n", len(group), reason)
		for _, r := range group[:min(len(group), shownRejections)] {
			printf(w, "  %s\n", oneLine(strings.TrimSpace(r.Source+"  "+labelText(r.Char)+"  "+r.Detail)))
		}
	}
	if !reported && len(reasons) > 0 && len(byReason[reasons[0]]) > shownRejections {
		printf(w, "--report FILE lists them all.\n")
	}

	missing := strings.Map(func(char rune) rune {
		if chars[char] || char >= 'a' && chars[char-'a'+'A'] {
			return -1
		}
		return char
	}, "abcdefghijklmnopqrstuvwxyz0123456789")
	if missing != "" && len(chars) > 0 {
		printf(w, "Challenges will take these from the built-in corpus: %s\n", missing)
	}
}

func corpusReport(result *corpusbuild.Result) []byte {
	rows := [][]string{{"source", "character", "reason", "detail"}}
	for _, r := range result.Rejected {
		rows = append(rows, []string{oneLine(r.Source), labelText(r.Char), string(r.Reason), oneLine(r.Detail)})
	}
	var report bytes.Buffer
	table := csv.NewWriter(&report)
	table.Comma = '\t'
	_ = table.WriteAll(rows) // a buffer cannot fail
	return report.Bytes()
}

func labelText(char rune) string {
	if char == 0 {
		return ""
	}
	return string(char)
}

func oneLine(text string) string {
	return printable(strings.NewReplacer("\n", " ", "\t", " ").Replace(text))
}
