package main

import "time"

// A clock runs down the time of --timeout.
type clock struct {
	timer    *time.Timer // nil if there is no limit
	deadline time.Time
}

// waiting stops the clock while a function waits for input. Only the job calls it.
func (s *session) waiting(wait func()) {
	c := &s.clock
	if c.timer == nil || !c.timer.Stop() {
		wait()
		return
	}
	left := time.Until(c.deadline)
	wait()
	c.deadline = time.Now().Add(left)
	c.timer.Reset(left)
}
