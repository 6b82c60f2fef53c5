package main

// face is a handwriting typeface, and those of its characters that a reader
// could mistake out of their own words (model-labelled).
type face struct{ name, unclear string }

func typefaces() []face {
	return []face{
		{"annie-use-your-telescope", ""},
		{"architects-daughter", "7"},
		{"bad-script", "fpv"},
		{"caveat", "146"},
		{"cedarville-cursive", "7bcefghijlnopqrsvxyz"},
		{"covered-by-your-grace", "457efqvy"},
		{"delicious-handrawn", "47fv"},
		{"gaegu", "7q"},
		{"gloria-hallelujah", "24qruy"},
		{"homemade-apple", "1245bcefghijklmnopqrsvxz"},
		{"indie-flower", "14r"},
		{"kalam", "47q"},
		{"la-belle-aurore", "19bghijklmnqrsuyz"},
		{"mansalva", "1459bgnt"},
		{"neucha", "4u"},
		{"patrick-hand", "14v"},
		{"reenie-beanie", "19abcghimnprty"},
		{"schoolbell", "79"},
		{"shadows-into-light", "47orstvwx"},
		{"sue-ellen-francisco", "47tv"},
		{"swanky-and-moo-moo", "hlr"},
		{"the-girl-next-door", "4i"},
	}
}
