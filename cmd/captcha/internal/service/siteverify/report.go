package siteverify

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"strings"

	"github.com/captcha/captcha/internal/front/problem"
	"github.com/captcha/captcha/internal/state/detach"
	"github.com/captcha/captcha/web"
)

// ReportPath is where [Handler.ServeReport] belongs.
const ReportPath = "/report"

// The reasons that only a report's problems have.
const (
	reasonSecret    = "invalid_secret"
	reasonOutcome   = "invalid_outcome"
	reasonReference = "invalid_reference"
	reasonReported  = "already_reported"
)

type reportParams struct {
	Secret    string `json:"secret"`
	Reference string `json:"reference"`
	Outcome   string `json:"outcome"`
}

// ServeReport takes a backend's word on how a pass turned out. No hosted service's
// client calls it, so unlike siteverify it refuses with a status and a problem.
func (h *Handler) ServeReport(w http.ResponseWriter, r *http.Request) {
	if refused := h.report(w, r); refused != nil {
		refused.Write(w)
		return
	}
	problem.WriteJSON(w, http.StatusOK, "application/json", map[string]bool{"success": true})
}

func (h *Handler) report(w http.ResponseWriter, r *http.Request) *problem.Problem {
	if r.Method != http.MethodPost {
		w.Header().Set("Allow", http.MethodPost)
		return problem.New(http.StatusMethodNotAllowed, problem.BadRequest, "this route takes POST")
	}
	request, err := readReportParams(w, r)
	site, outcome := h.siteOf(request.Secret), web.Outcome(request.Outcome)
	switch {
	case errors.As(err, new(*http.MaxBytesError)):
		return problem.New(http.StatusRequestEntityTooLarge, problem.TooLong, bodyTooLarge)
	case err != nil:
		return problem.New(http.StatusBadRequest, problem.BadRequest, err.Error())
	case request.Secret == "":
		return problem.New(http.StatusForbidden, reasonSecret, "the secret is missing")
	case site == nil:
		return problem.New(http.StatusForbidden, reasonSecret, "no site has this secret")
	case outcome != web.Good && outcome != web.Abuse:
		return problem.New(http.StatusBadRequest, reasonOutcome, "the outcome must be good or abuse")
	case request.Reference == "":
		return problem.New(http.StatusBadRequest, reasonReference, "the reference is missing; siteverify gives one with each pass under auto")
	}

	// A backend that hangs up must not leave its report marked as made, and not counted.
	ctx, cancel := detach.Context(r.Context())
	defer cancel()
	switch err := site.Report(ctx, request.Reference, outcome); {
	case err == nil:
		return nil
	case errors.Is(err, web.ErrReference):
		return problem.New(http.StatusBadRequest, reasonReference, strings.TrimPrefix(err.Error(), "web: "))
	case errors.Is(err, web.ErrReported):
		return problem.New(http.StatusConflict, reasonReported, "the pass has been reported already, and the first report stands")
	default:
		h.options.OnError(ctx, err)
		return problem.Of(err)
	}
}

func readReportParams(w http.ResponseWriter, r *http.Request) (reportParams, error) {
	sent, err := readSent(w, r, func(values url.Values) (reportParams, error) {
		return reportParams{values.Get("secret"), values.Get("reference"), values.Get("outcome")}, refuseRepeats(values, "secret", "reference", "outcome")
	})
	inBody, inQuery := sent.inBody, sent.inQuery
	if differ(inBody.Secret, inQuery.Secret) {
		return reportParams{}, errTwoSecrets
	}
	return reportParams{
		Secret:    strings.TrimSpace(cmp.Or(inBody.Secret, inQuery.Secret)),
		Reference: strings.TrimSpace(cmp.Or(inBody.Reference, inQuery.Reference)),
		Outcome:   strings.ToLower(strings.TrimSpace(cmp.Or(inBody.Outcome, inQuery.Outcome))),
	}, err
}
