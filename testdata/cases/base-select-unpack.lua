-- select and unpack at their edges
print(select("#"), select("#", nil, nil), select(-1, 1, 2, 3), select("2", "a", "b"))
print(select(4, 1, 2, 3)) print(select(-3, 1, 2, 3)) print(pcall(select, -4, 1, 2, 3)) print(pcall(select, 0))
print(unpack({1, 2, 3}, 2)) print(unpack({1, 2, 3}, 3, 2)) print(unpack({1}, 1, 3)) print(unpack({1, 2}, nil, 1))
print(pcall(unpack, {}, 1, 2^30)) print(pcall(unpack, {}, 1, 8000))
print(unpack({[2^30] = "far"}, 2^30, 2^30))
