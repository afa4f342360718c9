-- the options of collectgarbage give what 5.1 gives
print(collectgarbage(), collectgarbage("stop"), collectgarbage("restart"))
print(collectgarbage("setpause", 150), collectgarbage("setpause", 200), collectgarbage("setstepmul", 400), type(gcinfo()))
local weak = setmetatable({{}}, {__mode = "v"})
for _ = 1, 2 do repeat until collectgarbage("step") end
print(weak[1])
local before = collectgarbage("count")
local big = {}
for i = 1, 100000 do big[i] = {} end
local full = collectgarbage("count")
big = nil
collectgarbage()
print(full > before + 2000, collectgarbage("count") < full - 2000)
local done = false
getmetatable(newproxy(true)).__gc = function() done = true end
repeat newproxy() until done
