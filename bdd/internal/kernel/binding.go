package kernel

import (
	"math"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

// quantified is the target of a level that is quantified away.
const quantified = math.MaxUint32

// loaded is the binding of the running operation, laid out by level. It stays loaded until another
// is needed or the order changes.
type loaded struct {
	// tag is the last word of the operation's cache keys, or zero if nothing is loaded.
	tag ref
	// target is the level that a level becomes in the result, or quantified.
	target []uint32
	// shifted[l] holds if a preimage reads level l of its states as level l+1.
	shifted []bool
	// substitutes holds the function that a composition puts in place of each level.
	substitutes []ref
	// touched lists the levels whose entries above are not neutral; all are less than end.
	touched []uint32
	end     uint32
}

func (l *loaded) extend(levels int) {
	for len(l.target) < levels {
		l.target = append(l.target, uint32(len(l.target)))
		l.shifted = append(l.shifted, false)
	}
}

func (l *loaded) unload() {
	for _, level := range l.touched {
		l.target[level], l.shifted[level] = level, false
	}
	l.tag, l.touched, l.end = zero, l.touched[:0], 0
}

// begin prepares to load a binding for an operation, and reports false if it is loaded already.
func (l *loaded) begin(code engine.Code, b *engine.Binding) bool {
	tag := bindingTag(code, b)
	if tag == l.tag {
		return false
	}
	l.unload()
	l.tag = tag
	return true
}

func (l *loaded) send(level, target uint32) {
	l.target[level] = target
	l.touched = append(l.touched, level)
	l.end = max(l.end, level+1)
}

func (k *Kernel) quantify(vars []engine.Var) {
	for _, v := range vars {
		k.send(k.order.LevelOf[v], quantified)
	}
}

func (k *Kernel) substitute(from, to []engine.Var) {
	for i, v := range from {
		k.send(k.order.LevelOf[v], k.order.LevelOf[to[i]])
	}
}

func (k *Kernel) loadQuantified(b *engine.Binding) {
	if k.begin(engine.AndExists, b) {
		k.quantify(b.Quantified)
	}
}

// interleaved reports whether each variable of b.To lies directly below its partner in b.From.
func (k *Kernel) interleaved(b *engine.Binding) bool {
	for i, v := range b.From {
		if k.order.LevelOf[b.To[i]] != k.order.LevelOf[v]+1 {
			return false
		}
	}
	return true
}

// Codes that no operation has, for the cache keys of the halves of an image that is not fused.
const (
	unfusedImage    engine.Code = 14
	unfusedPreimage engine.Code = 15
)

func (k *Kernel) renameBy(f ref, b *engine.Binding) ref {
	if k.begin(engine.Rename, b) {
		k.substitute(b.From, b.To)
	}
	return k.rename(f)
}

func (k *Kernel) imageBy(states, relation ref, b *engine.Binding) ref {
	if k.interleaved(b) {
		if k.begin(engine.Image, b) {
			k.quantify(b.Quantified)
			k.quantify(b.From)
			k.substitute(b.To, b.From)
		}
		return k.product(states, relation)
	}
	k.unload()
	k.begin(unfusedImage, b)
	k.quantify(b.Quantified)
	k.quantify(b.From)
	next := k.product(states, relation)
	// A renaming's keys have one for their second word and a product's never do, so they can share a tag.
	k.unload()
	k.begin(unfusedImage, b)
	k.substitute(b.To, b.From)
	return k.rename(next)
}

func (k *Kernel) preimageBy(states, relation ref, b *engine.Binding) ref {
	if !k.interleaved(b) {
		next := k.renameBy(states, b)
		k.begin(unfusedPreimage, b)
		k.quantify(b.Quantified)
		k.quantify(b.To)
		return k.product(next, relation)
	}
	k.loadPreimage(b)
	return k.preimage(states, relation)
}

// loadPreimage needs an interleaved binding.
func (k *Kernel) loadPreimage(b *engine.Binding) {
	if k.begin(engine.Preimage, b) {
		k.quantify(b.Quantified)
		k.quantify(b.To)
		for _, v := range b.From {
			level := k.order.LevelOf[v]
			k.send(level, level)
			k.shifted[level] = true
		}
	}
}
