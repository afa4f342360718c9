package states

import (
	"fmt"
	"time"
)

// An Activity is what a state is doing.
type Activity int

const (
	Idle     Activity = iota
	Running           // the host is using it
	Borrowed          // a console is
	Stopped           // its code waits at a prompt
	Unknown           // the host does not say
	Closed
)

// A Status describes a state at one moment.
type Status struct {
	Activity Activity
	Label    string        // of the latest use
	For      time.Duration // how long it has been Running or Borrowed
	Use      uint64        // counts the uses
}

func (s Status) String() string {
	switch s.Activity {
	case Running:
		return "running for " + roughly(s.For)
	case Borrowed:
		return "in use by a console"
	case Stopped:
		return "stopped"
	case Closed:
		return "closed"
	}
	return "idle"
}

func roughly(d time.Duration) string {
	switch {
	case d >= time.Minute:
		return d.Round(time.Second).String()
	case d >= time.Second:
		return fmt.Sprintf("%.1fs", d.Seconds())
	}
	return fmt.Sprintf("%dms", d.Milliseconds())
}
