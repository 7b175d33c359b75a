package fond

// A novelty says what is new about a state among those of equal estimate.
type novelty uint64

const (
	newAtom novelty = iota
	newPair
	nothingNew
)

// A plateau remembers what has been true in the states of one estimate.
type plateau struct {
	atoms bitset
	pairs map[atom]bitset // for atoms that differ from the start: those true beside them
}

// record returns the novelty of s. Pairs are looked at only once single atoms
// have run out, so that a search that makes steady progress pays nothing for them.
func (p *plateau) record(s, start bitset) novelty {
	if p.atoms == nil {
		p.atoms, p.pairs = make(bitset, len(s)), make(map[atom]bitset)
	}
	if p.atoms.include(s) {
		return newAtom
	}
	result := nothingNew
	for i := range s {
		for w := s[i] ^ start[i]; w != 0; w &= w - 1 {
			a := lowest(i, w)
			if p.pairs[a] == nil {
				p.pairs[a] = make(bitset, len(s))
			}
			if p.pairs[a].include(s) {
				result = newPair
			}
		}
	}
	return result
}
