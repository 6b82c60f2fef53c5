package settings

import (
	"net/netip"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/web"
)

func TestAFlagMergesIntoTheFilesPrice(t *testing.T) {
	config, err := Load("testdata/v1-price.toml", []string{`CAPTCHA_PRICE={"reports": {"steps": -1}}`},
		[]Flag{{"price", `{"flood": {"days": 3, "multiples": [6]}}`}})
	require.NoError(t, err)
	assert.Equal(t, Paths{filepath.Join("testdata", "asn.csv")}, config.ProviderFiles)
	price, err := config.ParsePrice()
	require.NoError(t, err)
	assert.Equal(t, web.Price{
		HoardSteps: 2, ReservedFallbacks: 25, Hosting: []uint32{16509, 64497}, HostingSteps: 1,
		Flood: web.FloodOptions{Multiples: []int{6}, MinRate: 50, Days: 3}, Reports: web.ReportOptions{Days: 14, Steps: -1},
		Rules: []web.Rule{
			{Prefix: netip.MustParsePrefix("192.0.2.7/32"), Exempt: true},
			{Prefix: netip.MustParsePrefix("2001:db8::/32"), Crowd: 200, Step: 2},
			{Provider: 64496, Deny: true},
		},
	}, price.Price)
}

func TestProviderFilesMayBeSeveral(t *testing.T) {
	path := writeConfig(t, "provider_file = ['4.csv', '6.csv']")
	config, err := Load(path, nil, nil)
	require.NoError(t, err)
	assert.Equal(t, Paths{filepath.Join(filepath.Dir(path), "4.csv"), filepath.Join(filepath.Dir(path), "6.csv")}, config.ProviderFiles)

	config, err = Load(path, nil, []Flag{{"provider_file", "my data/4.csv, 6.csv"}})
	require.NoError(t, err)
	assert.Equal(t, Paths{"my data/4.csv", "6.csv"}, config.ProviderFiles)
}
