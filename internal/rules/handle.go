package rules

// A Handle is embedded in a public type to let the module reach the policy inside
// that type without the type exporting a way in.
type Handle struct{ policy *Policy }

func (h *Handle) handle() *Handle { return h }

// A Holder is a type that embeds a [Handle].
type Holder interface{ handle() *Handle }

// Of returns the policy that h holds.
func Of(h Holder) *Policy { return h.handle().policy }

// Attach makes h hold p, and returns h.
func Attach[H Holder](h H, p *Policy) H {
	h.handle().policy = p
	return h
}
