package price

// HostingProviders returns the autonomous systems of the large providers that rent out
// servers. Those that carry private relays for ordinary people, such as Cloudflare,
// Akamai's own network and Fastly, are left out.
func HostingProviders() []uint32 {
	return []uint32{
		16509, 14618, // Amazon
		396982,       // Google Cloud
		8075,         // Microsoft
		31898,        // Oracle
		36351,        // IBM Cloud
		45102, 37963, // Alibaba
		132203, 45090, // Tencent
		136907, 55990, // Huawei
		14061,         // DigitalOcean
		63949,         // Linode
		20473,         // Vultr
		16276,         // OVH
		24940, 213230, // Hetzner
		51167,        // Contabo
		12876,        // Scaleway
		8560,         // IONOS
		47583,        // Hostinger
		197540,       // netcup
		60781, 28753, // Leaseweb
		9009,          // M247
		60068, 212238, // Datacamp
		36352, // ColoCrossing
	}
}
