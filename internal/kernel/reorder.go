package kernel

import "github.com/holdfast-mc/holdfast/internal/engine"

// Reorder implements engine.Engine.
func (k *Kernel) Reorder() { k.Collect() }

func (k *Kernel) reorder([]ref) { k.reorderAt = max(k.reorderAt, 2*k.used) }

func (k *Kernel) reorderFor(*engine.Op) {}

func (k *Kernel) blowUp() int { return maxCapacity }
