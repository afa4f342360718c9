-- assert returns all its arguments, and its message gains a position
print(assert(1, 2, nil, 4))
print(pcall(function() assert(false) end))
print(pcall(function() assert(nil, "100%d") end))
print(pcall(function() assert(nil, 12) end))
print(pcall(function() assert(nil, {}) end))
