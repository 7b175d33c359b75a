package convert

import (
	"regexp"
	"strconv"
	"strings"
)

// This file makes identifiers that PDDL, QNP and fact files all accept.

// A nameScope hands out distinct identifiers. The zero value is ready for use.
type nameScope struct{ uses map[string]int }

var (
	foreignToNames = regexp.MustCompile(`[^a-z0-9]+`)
	reserved       = regexp.MustCompile(`^([0-9].*|and|or|not|imply|forall|exists|when|oneof|unknown|either|probabilistic|` +
		`increase|decrease|assign|preference|define|domain|problem|object|number|)$`)
)

// Fresh returns a new identifier, of small letters, digits and underscores, that resembles the wish.
func (s *nameScope) Fresh(wish string) string {
	base := strings.Trim(foreignToNames.ReplaceAllString(strings.ToLower(wish), "_"), "_")
	if reserved.MatchString(base) {
		base = "x" + base
	}
	if s.uses == nil {
		s.uses = map[string]int{}
	}
	name := base
	for s.uses[name] > 0 {
		s.uses[base]++
		name = base + "_" + strconv.Itoa(s.uses[base])
	}
	s.uses[name]++
	return name
}
