package convert

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// A choice is a list of outcomes, of which one occurs.
type choice = [][]literal

// choices returns an effect that reads no fluent as at least one choice. Making them all, at
// once or in order, has that effect. Numbers are left out.
//
// Adding beats deleting. So what is surely deleted goes with the first choice and what is surely
// added with the last, and two choices become one if they may disagree on an atom.
func (s *splitter) choices(e *domain.Effect) ([]choice, error) {
	var sure []literal
	var choices []choice
	for _, part := range simultaneous(e) {
		c, err := s.outcomes(part)
		if err != nil {
			return nil, err
		}
		if len(c) == 1 {
			sure = append(sure, c[0]...)
			continue
		}
		if choices, err = s.addChoice(choices, c); err != nil {
			return nil, err
		}
	}
	if choices == nil {
		return []choice{{settle(sure)}}, nil
	}
	for _, l := range sure {
		c := choices[0]
		if l.Holds {
			c = choices[len(choices)-1]
		}
		for i := range c {
			c[i] = append(slices.Clip(c[i]), l)
		}
	}
	for i, c := range choices {
		choices[i] = settled(c)
	}
	return choices, nil
}

// simultaneous returns the parts of an effect that all occur.
func simultaneous(e *domain.Effect) (parts []*domain.Effect) {
	if e.Kind != domain.EffectAll && (e.Kind != domain.EffectWhen || !e.Expr.Holds(nil)) {
		return []*domain.Effect{e}
	}
	for _, part := range e.Parts {
		parts = append(parts, simultaneous(part)...)
	}
	return parts
}

// addChoice multiplies a choice with those that may disagree with it, and keeps the others apart.
func (s *splitter) addChoice(choices []choice, c choice) (apart []choice, err error) {
	opposed := map[literal]bool{}
	for _, l := range slices.Concat(c...) {
		opposed[literal{l.Feature, !l.Holds}] = true
	}
	for _, other := range choices {
		if err := s.ticker.Tick(); err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(slices.Concat(other...), func(l literal) bool { return opposed[l] }) {
			apart = append(apart, other)
		} else if c, err = s.product(other, c); err != nil {
			return nil, err
		}
	}
	return append(apart, c), nil
}

// outcomes multiplies out an effect that reads no fluent.
func (s *splitter) outcomes(e *domain.Effect) (choice, error) {
	all := choice{nil}
	switch {
	case e.Kind == domain.EffectAssign && e.Fluent.Type.Kind == domain.Bool:
		return choice{{{feature(e.Fluent.Index()), e.Expr.Holds(nil)}}}, nil
	case e.Kind == domain.EffectWhen && !e.Expr.Holds(nil):
		return all, nil
	case e.Kind == domain.EffectOneOf:
		all = nil
	}
	for _, part := range e.Parts {
		some, err := s.outcomes(part)
		if err != nil {
			return nil, err
		}
		if e.Kind == domain.EffectOneOf {
			all = append(all, some...)
		} else if all, err = s.product(all, some); err != nil {
			return nil, err
		}
	}
	return settled(all), nil
}

func settled(c choice) choice {
	for i := range c {
		c[i] = settle(c[i])
	}
	return slices.CompactFunc(c, slices.Equal)
}

func (s *splitter) product(left, right choice) (choice, error) {
	if err := s.spend(len(left) * (len(right) - 1)); err != nil {
		return nil, err
	}
	var all choice
	for _, l := range left {
		for _, r := range right[1:] {
			all = append(all, slices.Concat(l, r))
		}
	}
	for i := range left {
		left[i] = append(left[i], right[0]...)
	}
	return append(left, all...), nil
}
