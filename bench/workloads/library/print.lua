for i = 1, 120000 do print(i, "a line of output", i + 0.5) end
