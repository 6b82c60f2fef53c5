package captcha

import (
	"cmp"
	"net/netip"
	"reflect"
	"slices"

	"github.com/captcha/captcha/audio"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/classic"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/pow"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/web"
)

// defaultUnit is about half a second of one desktop core, in a browser.
const defaultUnit = 100_000

// Options configure [New]. Each zero field means the default.
type Options struct {
	// Store holds challenges, tokens and counts. Replicas need to share one.
	// Default: this process's memory.
	Store store.Store
	// Puzzles are what a person solves at the higher steps, or in place of work
	// that the browser cannot do. They come without work, which New adds.
	// Default: classic and audio.
	Puzzles []challenge.Kind
	// Steps are what a client pays as it comes more often. Default: see [web.Price].
	Steps []web.Step
	// UnitHashes is the mean number of hashes in one unit of work. Default 100,000.
	UnitHashes int
	// TrustedProxies are the peers whose word on a client's address is believed.
	// Behind a proxy that is not listed, all visitors share one price.
	TrustedProxies []netip.Prefix
	// ProxyHeader is where those proxies put the address. Default "X-Forwarded-For".
	ProxyHeader string

	// Manager and Web hold all other options. To set there what a field above
	// sets too is an error, and so is to set Manager.Kinds.
	Manager challenge.Options
	Web     web.Options
}

// New returns the recommended set-up: a proof of work that runs while a visitor
// fills in the form, and a price that rises for a client that keeps coming.
// Nil options mean the defaults.
//
// Mount the handler at "/captcha/", write its Widget into the form, and wrap the
// form's action in its Protect. In a test, give its Manager to captchatest.Token.
func New(options *Options) (*web.Handler, error) {
	o, check := option.Resolve("captcha", options, (*Options).resolve)
	if check.Err() == nil {
		o.Manager.Kinds = o.kinds(check)
	}
	if err := check.Err(); err != nil {
		return nil, err
	}
	manager, err := challenge.NewManager(&o.Manager)
	if err != nil {
		return nil, err
	}
	return web.New(manager, &o.Web)
}

// resolve moves the short options to their places in Manager and Web.
func (o *Options) resolve(check *option.Checker) {
	price := *cmp.Or(o.Web.Price, new(web.Price))
	o.Web.Price = &price
	move(check, "Store", o.Store, "Manager.Store", &o.Manager.Store)
	move(check, "Steps", o.Steps, "Web.Price.Steps", &price.Steps)
	move(check, "TrustedProxies", o.TrustedProxies, "Web.TrustedProxies", &o.Web.TrustedProxies)
	move(check, "ProxyHeader", o.ProxyHeader, "Web.ProxyHeader", &o.Web.ProxyHeader)
	check.Int("UnitHashes", &o.UnitHashes, defaultUnit, 1, 100*defaultUnit)
	if o.Manager.Kinds != nil {
		check.Failf("Manager.Kinds", "New sets the kinds; give yours as Puzzles")
	}
}

func move[T any](check *option.Checker, field string, value T, target string, to *T) {
	if reflect.ValueOf(&value).Elem().IsZero() {
		return
	}
	if !reflect.ValueOf(to).Elem().IsZero() {
		check.Failf(field, "%s is set too", target)
	}
	*to = value
}

// kinds returns work alone, then each puzzle with work, then each without.
func (o *Options) kinds(check *option.Checker) (all []challenge.Kind) {
	puzzles := o.Puzzles
	if len(puzzles) == 0 {
		puzzles = []challenge.Kind{challenge.Must(classic.New(nil)), challenge.Must(audio.New(nil))}
	}
	if i := slices.IndexFunc(puzzles, func(puzzle challenge.Kind) bool { return option.IsNil(puzzle) }); i >= 0 {
		check.Failf("Puzzles", "entry %d is nil", i)
		return nil
	}
	for _, puzzle := range append([]challenge.Kind{nil}, puzzles...) {
		if puzzle != nil && puzzle.Generate(challenge.Seed{}).Prompt().Work != nil {
			check.Failf("Puzzles", "%q has a proof of work; name only puzzles, since the price adds the work", puzzle.Name())
		}
		kind, err := pow.New(&pow.Options{Kind: puzzle, Algorithm: pow.HashWX, Hashes: o.UnitHashes})
		check.Fail("Puzzles", err)
		all = append(all, kind)
	}
	return append(all, puzzles...)
}
