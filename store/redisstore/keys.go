package redisstore

import "strings"

// reserved follows the prefix in every key that is not an entry's: those of counts,
// of sets and of the unpaid index. Each goes on with the version of its format, so
// that old and new replicas never misread each other.
const reserved = "count#"

// entryKey moves aside an entry whose key would lie among the reserved ones. A manager makes none such.
func (s *Store) entryKey(key string) string {
	if strings.HasPrefix(key, reserved) {
		return s.prefix + reserved + ":" + key
	}
	return s.prefix + key
}
