package lang

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
)

const (
	// maxRanges is far above a browser's list, and bounds the work for a hostile one.
	maxRanges = 100
	// leastWeight is the lowest that RFC 9110 can spell without refusing.
	leastWeight = 0.001
	wildcard    = "*"
)

// languageRange is one entry of an Accept-Language list.
type languageRange struct {
	tag    string // canonical
	weight float64
}

// Pick returns the language that a tag or an Accept-Language list (RFC 9110,
// section 12.5.4) likes best: the highest weight, and then the first. A weight of
// 0 refuses a language. If the catalog has nothing acceptable, it is the fallback.
func (c *Catalog) Pick(tags string) *Language {
	if tags == "" {
		return c.fallback
	}
	var buf [8]languageRange
	ranges := appendRanges(buf[:0], tags)
	for _, r := range ranges {
		if r.weight == 0 {
			break
		}
		if l := c.match(r.tag, ranges); l != nil {
			return l
		}
	}
	return c.fallback
}

// appendRanges adds the entries of a list, the best liked first.
func appendRanges(ranges []languageRange, list string) []languageRange {
	for entry := range strings.SplitSeq(list, ",") {
		tag, parameters, _ := strings.Cut(entry, ";")
		if ranges = append(ranges, languageRange{canonical(tag), weightOf(parameters)}); len(ranges) == maxRanges {
			break
		}
	}
	slices.SortStableFunc(ranges, func(a, b languageRange) int { return cmp.Compare(b.weight, a.weight) })
	return ranges
}

// weightOf puts a malformed weight last, so that it neither refuses a language nor promotes it.
func weightOf(parameters string) float64 {
	for parameter := range strings.SplitSeq(parameters, ";") {
		if name, value, _ := strings.Cut(parameter, "="); !strings.EqualFold(strings.TrimSpace(name), "q") {
			continue
		} else if weight, err := strconv.ParseFloat(strings.TrimSpace(value), 64); err == nil && weight >= 0 && weight <= 1 {
			return weight
		}
		return leastWeight
	}
	return 1
}

// match returns the language for one of the ranges, or nil.
func (c *Catalog) match(tag string, ranges []languageRange) *Language {
	if tag != wildcard {
		return c.lookUp(tag, ranges)
	}
	// The wildcard stands for what the list does not name.
	for _, other := range append([]string{canonical(c.fallback.Tag), english}, slices.Sorted(maps.Keys(c.languages))...) {
		if _, named := closest(ranges, other); !named && c.languages[other] != nil {
			return c.languages[other]
		}
	}
	return nil
}

// lookUp returns the first language in a tag's [Lineage] that the ranges do not refuse.
func (c *Catalog) lookUp(tag string, ranges []languageRange) *Language {
	if tag = canonical(tag); !wellFormed(tag) {
		return nil
	}
	for ; tag != ""; tag = parentOf(tag) {
		if l := c.languages[tag]; l != nil {
			// Who asks for "zh-TW" and refuses "zh" refuses Simplified Chinese alone.
			if r, named := closest(ranges, tag); !named || r.weight > 0 || tag == traditionalChinese && r.tag != tag {
				return l
			}
		}
	}
	return nil
}

// closest returns the longest range that is the tag or a parent of it.
func closest(ranges []languageRange, tag string) (best languageRange, found bool) {
	for _, r := range ranges {
		if rest, ok := strings.CutPrefix(tag, r.tag); ok && (rest == "" || rest[0] == '-') && len(r.tag) > len(best.tag) {
			best, found = r, true
		}
	}
	return best, found
}
