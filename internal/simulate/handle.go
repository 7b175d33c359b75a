package simulate

// A Handle is embedded in a public type to let the command reach the simulator
// inside that type without the type exporting a way in.
type Handle struct{ simulator *Simulator }

// Handle returns one for s.
func (s *Simulator) Handle() Handle { return Handle{s} }

func (h Handle) inner() *Simulator { return h.simulator }

// Of returns the simulator inside a type that embeds a [Handle].
func Of(holder interface{ inner() *Simulator }) *Simulator { return holder.inner() }
