-- A function keeps one constant for 0 and -0: the one that was needed first.
print((function(z) return -0 * (z + 0) end)(1))
print((function(z) return 0 * (z + -0) end)(1))
