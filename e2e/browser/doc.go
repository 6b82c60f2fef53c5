// Package browser tests the widget in Chromium, Firefox and WebKit, and the plain form in w3m.
// The browsers see only the fonts that .ci/run installs. The accessibility checks need
// axe-core: run .ci/web first.
package browser
