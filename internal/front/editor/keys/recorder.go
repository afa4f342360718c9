package keys

// A Recorder keeps a keyboard macro.
type Recorder struct {
	recording bool
	taken     []Press // so far
	macro     []Press
}

func (r *Recorder) record(p Press) {
	if r.recording {
		r.taken = append(r.taken, p.Untimed())
	}
}

// Start begins a recording, unless one is under way.
func (r *Recorder) Start() bool {
	if r.recording {
		return false
	}
	r.recording, r.taken = true, nil
	return true
}

// Stop ends the recording, if there is one, without the last presses that asked for that.
func (r *Recorder) Stop(last int) bool {
	if !r.recording {
		return false
	}
	r.recording, r.macro = false, r.taken[:max(len(r.taken)-last, 0)]
	return true
}

// Macro returns the last whole recording.
func (r *Recorder) Macro() []Press { return r.macro }
