// Package classic is the distorted-text CAPTCHA: random characters, digits or a
// small sum, warped and joined by lines of their own colours.
package classic
