package sqlstore

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlyANewMariaDBIsAskedForReturning(t *testing.T) {
	for version, want := range map[string]bool{
		"10.5.0-MariaDB": true, "10.11.6-MariaDB-0+deb12u1": true, "11.4.2-MariaDB-log": true,
		"10.4.34-MariaDB": false, "5.7.44-log": false, "8.4.0": false, "26.7.0": false, "MariaDB": false, "": false,
	} {
		assert.Equal(t, want, hasReturning(version), version)
	}
}
