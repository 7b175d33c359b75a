package codegen

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/policy"
)

// cTimer prints the processor time of a call in nanoseconds: the mean over the states, and that in the slowest.
const cTimer = `#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#define POLICY_DECLARATIONS_ONLY
#include "policy.c"
static policy_state states[] = {%s};
int main(int argc, char **argv) {
    static policy_move moves[1000];
    int count = sizeof states / sizeof *states, room = atoi(argv[argc - 1]), rounds = 2000;
    double sum = 0, worst = 0;
    for (int i = 0; i < count; i++) {
        clock_t start = clock();
        for (int round = 0; round < rounds; round++) policy_moves(&states[i], moves, room);
        double time = 1e9 * (clock() - start) / CLOCKS_PER_SEC / rounds;
        sum += time;
        worst = time > worst ? time : worst;
    }
    printf("%%f %%f", sum / count, worst);
}
`

// failoverStates spells reachable states in C, from all replicas in step to nearly all of them down.
func failoverStates(replicas int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	for i := range 100 {
		down, behind, survivor := float64(i%5)/4, float64(i/5%5)/4, random.IntN(replicas)
		var up, synced string
		for n := range replicas {
			isUp := n == survivor || random.Float64() >= down
			up += fmt.Sprintf("%t,", isUp)
			synced += fmt.Sprintf("%t,", n == survivor || isUp && random.Float64() >= behind)
		}
		fmt.Fprintf(&text, "{.up = {%s}, .synced = {%s}, .primary = {[%d] = %t}},\n", up, synced, survivor, i >= 25)
	}
	return text.String()
}

// BenchmarkFailoverInC times a decision for 150 replicas, and the list of all moves. Run it with -benchtime 1x.
func BenchmarkFailoverInC(b *testing.B) {
	const replicas = 150
	p, files := example(b, "failover", replicas)
	for name, made := range map[string]*policy.Policy{"rules": parsed(b, p, files[0].Text), "diagram": solved(b, p, leastWindow, rules.AsDiagram)} {
		b.Run(name, func(b *testing.B) {
			w := newWorkshop(b, "cc")
			w.export(C, sample{policy: made}, DefaultName, "policy.c")
			w.write("main.c", fmt.Sprintf(cTimer, failoverStates(replicas)))
			w.run("cc", "-O2", "-o", "main", "main.c", "policy.c")
			for b.Loop() {
				for unit, room := range map[string]int{"decision": 1, "list": 1000} {
					var mean, worst float64
					_, err := fmt.Sscan(w.run("./main", strconv.Itoa(room)), &mean, &worst)
					require.NoError(b, err)
					b.ReportMetric(mean, "ns/"+unit)
					b.ReportMetric(worst, "ns/slowest-"+unit)
				}
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}
