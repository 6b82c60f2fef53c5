module github.com/captcha/captcha

go 1.26.0

// Some npm packages carry Go files.
ignore node_modules

// Go raises every importer to these versions, so each is the oldest that works
// and has no known vulnerability in a package that the library imports.
require (
	github.com/golang/freetype v0.0.0-20170609003504-e2365dfdc4a0
	github.com/redis/go-redis/v9 v9.22.0
	github.com/stretchr/testify v1.10.0
	golang.org/x/crypto v0.56.0
	golang.org/x/image v0.45.0
	golang.org/x/sys v0.47.0
	golang.org/x/text v0.41.0
	golang.org/x/time v0.1.0
)

require (
	github.com/cespare/xxhash/v2 v2.3.0 // indirect
	github.com/davecgh/go-spew v1.1.1 // indirect
	github.com/pmezard/go-difflib v1.0.0 // indirect
	go.uber.org/atomic v1.11.0 // indirect
	gopkg.in/yaml.v3 v3.0.1 // indirect
)
