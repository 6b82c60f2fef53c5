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
	"github.com/captcha/captcha/store"
)

// metrics has no label that a client can choose freely, so its size is bounded.
type metrics struct {
	register                   promauto.Factory
	handler                    http.Handler
	events, verdicts, requests *prometheus.CounterVec
	solveTime, requestTime     *prometheus.HistogramVec
	prices, units              *prometheus.CounterVec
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
	return &metrics{
		register:    register,
		handler:     promhttp.HandlerFor(registry, promhttp.HandlerOpts{}),
		events:      counter("captcha_challenges_total", "Challenges issued, passed, wrong and expired.", "site", "kind", "event"),
		prices:      counter("captcha_price_decisions_total", "Decisions of the rising price, by step or refused, and by what set it.", "site", "step", "reason"),
		units:       counter("captcha_work_units_total", "Units of work issued and passed.", "site", "event"),
		verdicts:    counter("captcha_siteverify_total", "Calls of siteverify, by success or first error code.", "site", "result"),
		requests:    counter("captcha_http_requests_total", "Requests served.", "route", "code"),
		faults:      counter("captcha_faults_total", "Requests that failed through the store or the server.").WithLabelValues(),
		solveTime:   histogram("captcha_solve_seconds", "Time from issue to a right answer.", prometheus.ExponentialBuckets(0.5, 2, 10), "site", "kind"),
		requestTime: histogram("captcha_http_request_seconds", "Time to serve a request.", prometheus.ExponentialBuckets(0.0001, 4, 9), "route"),
	}
}

func (m *metrics) watchMemory(memory *store.Memory) {
	m.register.NewGaugeFunc(prometheus.GaugeOpts{Name: "captcha_memory_entries", Help: "Challenges and tokens in the memory store."},
		func() float64 { return float64(memory.Len()) })
	m.register.NewCounterFunc(prometheus.CounterOpts{Name: "captcha_memory_evictions_total", Help: "Live entries dropped from a full memory store."},
		func() float64 { return float64(memory.Evictions()) })
}

func (m *metrics) observer(site string) func(challenge.Event) {
	return func(event challenge.Event) {
		if event.Type == challenge.EventRefused {
			m.prices.WithLabelValues(site, string(event.Type), event.Reason).Inc()
			return
		}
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
}

func (m *metrics) countRequest(route string, status int, took time.Duration) {
	m.requests.WithLabelValues(route, strconv.Itoa(status)).Inc()
	m.requestTime.WithLabelValues(route).Observe(took.Seconds())
}

func (m *metrics) countVerdict(site *site, reply verifyReply) {
	key, result := "", "success"
	if site != nil {
		key = site.Key
	}
	if !reply.Success {
		result = reply.ErrorCodes[0]
	}
	m.verdicts.WithLabelValues(key, result).Inc()
}
