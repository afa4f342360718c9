package repl

// Pause stops the code that [Console.Debug] is running in its current frame, as
// Ctrl-C does in a debugger. Any goroutine may call it. It reports false if there
// is no such code, if the last Pause has yet to take effect, if the console's
// input has ended, or if the state is not from package lua51.
func (c *Console) Pause() bool { return c.inner.Pause() }
