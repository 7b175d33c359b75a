package convert

import (
	"context"
	"fmt"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// This file writes a small problem as a logic program for clingo. It follows the layered Horn
// encodings, as the programs of Baral, Eiter and Zhao do. Theirs say "every" by double negation;
// these use conditional literals, so the rules for far stay Horn and have one answer, the least model.

const aspHeading = `%% There is an answer set exactly if a policy of the kind %s exists.
%% With -c regionOnly=1 there is one in any case, which shows the region.
#const regionOnly = 0.
#defined goal/1. #defined agent/1. #defined trans/3. #defined exo/2.

`

const aspStates = `
% far(S,I): from S the goal is not within I steps. far(S,A,I): not if A is done first.
option(S,A) :- trans(S,A,_), agent(A), not goal(S).
far(S,0) :- state(S), not goal(S).
far(S,I) :- state(S), not goal(S), layer(I), I > 0, far(S,A,I) : option(S,A).
lost(S) :- far(S,K), limit(K).
far(S,I) :- lost(S), layer(I).
`

const (
	aspLucky = `
% One outcome that is near is enough.
far(S,A,I) :- option(S,A), layer(I), I > 0, far(T,I-1) : trans(S,A,T).
`
	aspUnlucky = `
% Every outcome must be near.
far(S,A,I) :- option(S,A), layer(I), I > 0, trans(S,A,T), far(T,I-1).
`
	aspSafe = `
% No outcome may be lost.
far(S,A,I) :- option(S,A), layer(I), I > 0, trans(S,A,T), lost(T).
`
	aspExogenous = `
% The environment must not be able to lead to a state that is lost.
lost(S) :- exo(S,A), trans(S,A,T), lost(T).
`
)

var aspKinds = map[backend.Kind]string{
	backend.Weak:         aspLucky,
	backend.Strong:       aspUnlucky,
	backend.StrongCyclic: aspLucky + aspSafe,
	backend.Maintain:     aspUnlucky + aspExogenous,
}

const aspLeastLimit = `% The best answer sets have the least limit that wins, or else the greatest.
{ limit(K) : layer(K) } = 1.
:- limit(K), layer(K+1), start(S), lost(S).
#minimize { K : limit(K) }.
`

const aspPolicy = `
% The region with its levels, the maximal policy, and one action of it in each state.
level(S,I) :- state(S), layer(I), not far(S,I), far(S,I-1) : I > 0.
maximal(S,A) :- level(S,I), option(S,A), not far(S,A,I).
{ control(S,A) : maximal(S,A) } = 1 :- level(S,I), I > 0.
:- start(S), lost(S), regionOnly = 0.

#show limit/1. #show level/2. #show maximal/2. #show control/2.

`

// logicProgram returns the rules for a question, and the reachable states of p as facts.
func logicProgram(ctx context.Context, p *domain.Problem, q backend.Question) (string, error) {
	sys, err := list(ctx, p)
	if err != nil {
		return "", err
	}
	var b strings.Builder
	fmt.Fprintf(&b, aspHeading, q.Kind)
	last := sys.lastLayer(q)
	fmt.Fprintf(&b, "layer(0..%d).\n", last)
	if q.Kind == backend.Maintain && q.K == backend.LeastK {
		b.WriteString(aspLeastLimit)
	} else {
		fmt.Fprintf(&b, "limit(%d).\n", last)
	}
	b.WriteString(aspStates + aspKinds[q.Kind] + aspPolicy)
	err = writeSystem(ctx, &b, sys)
	return b.String(), err
}
