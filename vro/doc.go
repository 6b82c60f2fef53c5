// Package vro is the variant random order CAPTCHA of PradeepKumar, Ramachandaran
// and Saravanan: coloured characters, each over a number, typed in the order of
// those numbers.
//
// Colour helps people to tell the characters apart, and helps programs as much:
// see [Segment], and Options.MixColors.
package vro
