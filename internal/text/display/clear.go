package display

// Clear empties a terminal's window, and puts the cursor at its top.
const Clear = "\x1b[H\x1b[2J"
