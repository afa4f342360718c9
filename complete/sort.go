package complete

import "slices"

// sortNames sorts as slices.Sort does.
func sortNames(names []string) { slices.Sort(names) }
