package service

import (
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/cmd/captcha/internal/service/siteverify"
	"github.com/captcha/captcha/internal/front/price"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/web"
)

// metrics has no label that a client can choose freely, so its size is bounded.
type metrics struct {
	register                   promauto.Factory
	handler                    http.Handler
	events, verdicts, requests *prometheus.CounterVec
	solveTime, requestTime     *prometheus.HistogramVec
	prices, units, reports     *prometheus.CounterVec
	faults                     prometheus.Counter
}

func newMetrics() *metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	register := promauto.With(registry)
	counter := func(name, help string, labels ...string) *prometheus.CounterVec {
		return register.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, labels)
	}
	histogram := func(name, help string, buckets []float64, labels ...string) *prometheus.HistogramVec {
		return register.NewHistogramVec(prometheus.HistogramOpts{Name: name, Help: help, Buckets: buckets}, labels)
	}
	m := &metrics{
		register:    register,
		handler:     promhttp.HandlerFor(registry, promhttp.HandlerOpts{}),
		events:      counter("captcha_challenges_total", "Challenges issued, passed, wrong and expired.", "site", "kind", "event"),
		prices:      counter("captcha_price_decisions_total", "Decisions of the rising price, by step or refused, and by what set it.", "site", "step", "reason"),
		units:       counter("captcha_work_units_total", "Units of work issued and passed.", "site", "event"),
		reports:     counter("captcha_reports_total", "Reports that were taken, by how the pass turned out.", "site", "outcome"),
		verdicts:    counter("captcha_siteverify_total", "Calls of siteverify, by success or first error code.", "site", "result"),
		requests:    counter("captcha_http_requests_total", "Requests served.", "route", "code"),
		faults:      counter("captcha_faults_total", "Requests that failed through the store or the server.").WithLabelValues(),
		solveTime:   histogram("captcha_solve_seconds", "Time from issue to a right answer.", prometheus.ExponentialBuckets(0.5, 2, 10), "site", "kind"),
		requestTime: histogram("captcha_http_request_seconds", "Time to serve a request.", prometheus.ExponentialBuckets(0.0001, 4, 9), "route"),
	}
	startAtZero(m.requests, []string{"issue", "media", "answer", "renew", "check"}, []string{"200", "400", "403", "404", "429", "503"})
	startAtZero(m.requests, []string{"siteverify", "healthz"}, []string{"200", "503"})
	startAtZero(m.requests, []string{"report"}, []string{"200", "400", "403", "409", "503"})
	startAtZero(m.verdicts, []string{""}, []string{siteverify.CodeMissingSecret, siteverify.CodeInvalidSecret, siteverify.CodeBadRequest})
	return m
}

// startAtZero makes a series for each combination of its labels' values.
// Prometheus sees no increase in a series whose first sample is 1.
func startAtZero(counter *prometheus.CounterVec, labels ...[]string) {
	var extend func(values []string)
	extend = func(values []string) {
		if len(values) == len(labels) {
			counter.WithLabelValues(values...)
			return
		}
		for _, value := range labels[len(values)] {
			extend(append(values, value))
		}
	}
	extend(nil)
}

// startSite makes a site's series, and those of a price if it has steps.
func (m *metrics) startSite(site *site, steps int) {
	key := []string{site.Key}
	for _, kind := range site.manager.Options().Kinds {
		startAtZero(m.events, key, []string{kind.Name()}, []string{"issued", "passed", "wrong", "expired"})
		m.solveTime.WithLabelValues(site.Key, kind.Name())
	}
	startAtZero(m.verdicts, key, []string{
		siteverify.Success, siteverify.CodeMissingResponse, siteverify.CodeInvalidResponse, siteverify.CodeSpent,
		siteverify.CodeOtherSite, siteverify.CodeBadRequest, siteverify.CodeInternal,
	})
	if steps == 0 {
		return
	}
	startAtZero(m.units, key, []string{"issued", "passed"})
	startAtZero(m.reports, key, []string{string(web.Good), string(web.Abuse)})
	startAtZero(m.prices, key, []string{"refused"}, []string{price.ByClient, price.ByNetwork, price.BySite, price.ByRule})
	for step := range steps {
		startAtZero(m.prices, key, []string{strconv.Itoa(step + 1)}, []string{
			price.ByClient, price.ByNetwork, price.BySite, price.BySeries, price.ByRule, price.ByProvider, price.ByReport,
		})
	}
}

func (m *metrics) watchMemory(memory *store.Memory) {
	m.register.NewGaugeFunc(prometheus.GaugeOpts{Name: "captcha_memory_entries", Help: "Challenges and tokens in the memory store."},
		func() float64 { return float64(memory.Len()) })
	m.register.NewCounterFunc(prometheus.CounterOpts{Name: "captcha_memory_evictions_total", Help: "Live entries dropped from a full memory store."},
		func() float64 { return float64(memory.Evictions()) })
}

// eventCounter returns a site's [challenge.Options.Events]. It passes over the types that have no series.
func (m *metrics) eventCounter(site string) func(challenge.Event) {
	return func(event challenge.Event) {
		switch event.Type {
		case challenge.EventIssued, challenge.EventPassed, challenge.EventWrong, challenge.EventExpired:
			m.countChallenge(site, event)
		case challenge.EventRefused:
			m.prices.WithLabelValues(site, string(event.Type), event.Reason).Inc()
		case challenge.EventSiteverify:
			m.countVerdict(site, event.Reason)
		}
	}
}

func (m *metrics) countChallenge(site string, event challenge.Event) {
	m.events.WithLabelValues(site, event.Kind, string(event.Type)).Inc()
	if event.Reason != "" {
		m.prices.WithLabelValues(site, strconv.Itoa(event.Price.Step), event.Reason).Inc()
	}
	if event.Price.Units > 0 && (event.Type == challenge.EventIssued || event.Type == challenge.EventPassed) {
		m.units.WithLabelValues(site, string(event.Type)).Add(float64(event.Price.Units))
	}
	if event.Type == challenge.EventPassed {
		m.solveTime.WithLabelValues(site, event.Kind).Observe(event.Elapsed.Seconds())
	}
}

func (m *metrics) countVerdict(site, result string) {
	if result == siteverify.CodeExpired || result == siteverify.CodeAlreadySeen { // one series, whoever's backend asks
		result = siteverify.CodeSpent
	}
	m.verdicts.WithLabelValues(site, result).Inc()
}

func (m *metrics) countRequest(route string, status int, took time.Duration) {
	m.requests.WithLabelValues(route, strconv.Itoa(status)).Inc()
	m.requestTime.WithLabelValues(route).Observe(took.Seconds())
}
