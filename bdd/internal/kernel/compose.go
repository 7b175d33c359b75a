package kernel

import "github.com/holdfast-mc/holdfast/bdd/internal/engine"

// Compose returns f with functions[i] in place of each variable b.From[i], all at once. The caller keeps
// the functions alive, and gives each list of them a binding with an ID of its own.
func (k *Kernel) Compose(f engine.Ref, b *engine.Binding, functions []engine.Ref) engine.Ref {
	defer func() { k.recursion = nil }()
	k.recursion = func() ref {
		if k.begin(engine.Rename, b) {
			k.substitutes = k.substitutes[:0]
			for _, v := range k.order.VarAt {
				k.substitutes = append(k.substitutes, k.literals[v])
			}
			for i, v := range b.From {
				level := k.order.LevelOf[v]
				k.send(level, level)
				k.substitutes[level] = functions[i]
			}
		}
		return k.compose(f)
	}
	result, _ := k.Apply(engine.Op{Code: ownRecursion, F: f})
	return result
}

func (k *Kernel) compose(f ref) ref {
	sign := f & 1
	level, f0, f1 := k.open(f ^ sign)
	if level >= k.end {
		return f
	}
	q := key{f ^ sign, one, k.tag}
	if e := k.entry(q); e.key == q {
		return e.result ^ sign
	}
	k.step()
	switch g := k.substitutes[level]; g {
	case zero:
		return k.remember(q, k.compose(f0)) ^ sign
	case one:
		return k.remember(q, k.compose(f1)) ^ sign
	default:
		return k.remember(q, k.ite(g, k.compose(f1), k.compose(f0))) ^ sign
	}
}
