package picture

import (
	"fmt"
	"math/big"
	"strconv"
)

// Rings is a bar chart of the growth of a set of states, level by level.
type Rings struct {
	Bars    []bar
	Total   string
	Omitted string
}

// A bar stands for one level or several. Its heights are percentages of the total.
type bar struct {
	Levels, Tick string
	Added, Sum   string
	Old, New     float64
	Fill         string
}

// Growth charts the number of states at each level, from 0 up. It returns nil if there are none.
func Growth(sizes []*big.Int) *Rings {
	total := sum(sizes)
	if total.Sign() == 0 {
		return nil
	}
	percent := func(n *big.Int) float64 {
		share, _ := new(big.Rat).SetFrac(n, total).Float64()
		return float64(int(share*10_000)) / 100
	}
	r, sofar := &Rings{Total: figure(total)}, new(big.Int)
	width := (len(sizes) + maxBars - 1) / maxBars
	if width > 1 {
		r.Omitted = fmt.Sprintf("Each bar stands for %d of the %d levels.", width, len(sizes))
	}
	const ticks = 20
	every := (len(sizes)/width + ticks) / ticks
	for lo := 0; lo < len(sizes); lo += width {
		hi := min(lo+width, len(sizes))
		added := sum(sizes[lo:hi])
		b := bar{Levels: strconv.Itoa(lo), Added: figure(added), Old: percent(sofar), New: percent(added), Fill: shade(lo-1, len(sizes)-2)}
		if len(r.Bars)%every == 0 {
			b.Tick = b.Levels
		}
		if hi > lo+1 {
			b.Levels += "–" + strconv.Itoa(hi-1)
		}
		if lo == 0 {
			b.Fill = goalFill
		}
		b.Sum = figure(sofar.Add(sofar, added))
		r.Bars = append(r.Bars, b)
	}
	return r
}

func sum(numbers []*big.Int) *big.Int {
	total := new(big.Int)
	for _, n := range numbers {
		total.Add(total, n)
	}
	return total
}

// figure rounds a number that is too long to take in.
func figure(n *big.Int) string {
	if digits := n.String(); len(digits) <= 12 {
		return digits
	}
	return new(big.Float).SetInt(n).Text('e', 2)
}
