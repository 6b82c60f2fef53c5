// Package browser tests the widget in Chromium and Firefox, and the plain form in w3m. The
// accessibility checks need axe-core: run .ci/web first.
package browser
