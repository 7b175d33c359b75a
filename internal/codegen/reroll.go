package codegen

import "slices"

// shortestRun is the fewest terms that are worth a loop.
const shortestRun = 3

// reroll replaces by a loop each run of terms in which some indices count up by one and
// all else stays the same. The loops may form such runs in their turn, so it goes on until
// there is none. The order of evaluation is kept.
func reroll(loop op, terms []*term) []*term {
	for {
		var rolled []*term
		for rest := terms; len(rest) > 0; {
			length, counting := leadingRun(rest)
			if length < shortestRun {
				rolled = append(rolled, rest[0])
				rest = rest[1:]
				continue
			}
			rolled = append(rolled, roll(loop, rest[0], counting, length))
			rest = rest[length:]
		}
		if len(rolled) == len(terms) {
			return terms
		}
		terms = rolled
	}
}

// leadingRun returns the length of the run that starts the terms, and says of each index, in preorder, whether it counts.
func leadingRun(terms []*term) (length int, counting []bool) {
	for length = 1; length < len(terms); length++ {
		steps, ok := appendSteps(nil, terms[length-1], terms[length])
		if !ok || !slices.Contains(steps, true) || length > 1 && !slices.Equal(steps, counting) {
			break
		}
		counting = steps
	}
	return length, counting
}

// appendSteps says of each index whether it is one greater in b than in a. It fails if they differ in any other way.
func appendSteps(steps []bool, a, b *term) (_ []bool, ok bool) {
	if a.op != b.op || a.Sort != b.Sort || a.name != b.name || a.loop != b.loop || len(a.args) != len(b.args) {
		return nil, false
	}
	counts := a.op == opIndex && a.loop == 0 && b.value == a.value+1
	if a.value != b.value && !counts {
		return nil, false
	}
	if a.op == opIndex {
		return append(steps, counts), true
	}
	for i := range a.args {
		if steps, ok = appendSteps(steps, a.args[i], b.args[i]); !ok {
			return nil, false
		}
	}
	return steps, true
}

// roll returns the loop for a run, given its first term. The variable takes the values of the first index that counts.
func roll(loop op, first *term, counting []bool, length int) *term {
	variable := 1
	first.walk(func(t *term) { variable = max(variable, t.loop+1) })

	var start *term
	var generalise func(t *term) *term
	generalise = func(t *term) *term {
		general := *t
		general.args = make([]*term, len(t.args))
		for i, arg := range t.args {
			general.args[i] = generalise(arg)
		}
		if t.op != opIndex {
			return &general
		}
		if counting[0] {
			if start == nil {
				start = t
			}
			general.loop, general.value = variable, t.value-start.value
		}
		counting = counting[1:]
		return &general
	}
	body := generalise(first)

	bounds := subscriptSort
	if start.Sort == objectSort {
		bounds = objectSort
	}
	args := []*term{index(bounds, start.value), index(bounds, start.value+int64(length)-1), body}
	return &term{op: loop, Sort: first.Sort, loop: variable, args: args}
}
