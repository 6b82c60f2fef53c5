package pow

import (
	"cmp"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
)

const (
	// maxTargets leaves a proof, at 11 bytes a number, room for an answer within a response's 1 KiB.
	maxTargets = 64
	// maxHashes keeps the bound of a single target within 31 bits.
	maxHashes = 1_000_000_000
)

// Options configure a [Generator]. Each zero field means the default.
type Options struct {
	// Name is the kind's name. Default "pow", or with Kind, its name and "+pow".
	Name string `json:"name,omitempty"`
	// Kind is a kind to add the work to. Its media, wording and answer stay as
	// they are. Default: none, the work stands alone.
	Kind challenge.Kind `json:"-"`
	// Algorithm is the hash function. Default [SHA256].
	Algorithm Algorithm `json:"algorithm,omitempty"`
	// Hashes is the mean number of hashes that a client computes, 1 to a billion.
	// None needs more than twice as many, or two for each target. The default is
	// about a second of one core in a desktop browser: 1,500,000, or 200,000
	// with [HashWX].
	Hashes int `json:"hashes,omitempty"`
	// Targets is the number of searches that the work is split into, 1 to 64.
	// More make its time steadier and the prompt longer. Default 16, or 8 with
	// [HashWX], where each costs the server a hash and the browser a compilation.
	Targets int `json:"targets,omitempty"`
	// Language is the BCP 47 tag of the default wording. Default "en". With
	// Kind it has no effect: the prompt is that kind's.
	Language string `json:"language,omitempty"`
	// Messages override or add wording. The one key is "instruction".
	Messages challenge.Messages `json:"messages,omitempty"`
}

func (o *Options) resolve(check *option.Checker) {
	name := "pow"
	switch {
	case o.Kind == nil:
	case option.IsNil(o.Kind):
		check.Failf("Kind", "holds a nil pointer")
	case o.Kind.Generate(challenge.Seed{}).Prompt().Work != nil:
		check.Failf("Kind", "%q has a proof of work already", o.Kind.Name())
	default:
		name = o.Kind.Name() + "+pow"
	}
	check.Name(&o.Name, name)
	o.Algorithm = cmp.Or(option.Lowered(o.Algorithm), SHA256)
	if !o.Algorithm.known() {
		check.Failf("Algorithm", "%.70q is neither %q nor %q", o.Algorithm, SHA256, HashWX)
	}
	hashes, targets := 1_500_000, 16
	if o.Algorithm == HashWX {
		hashes, targets = 200_000, 8
	}
	check.Int("Hashes", &o.Hashes, hashes, 1, maxHashes)
	check.Int("Targets", &o.Targets, targets, 1, maxTargets)
}

// bound is twice the mean, since a search ends halfway to it on average.
func (o *Options) bound() int { return max(2, 2*o.Hashes/o.Targets) }
