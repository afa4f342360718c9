-- finalizers run once, newest first, also from cycles, and at the end
local function proxy(name, action)
  local p = newproxy(true)
  getmetatable(p).__gc = function(self) print("gc", name, type(self)); if action then action(self) end end
  return p
end
local function run(f) f(); collectgarbage(); print("collected") end
run(function() proxy("first") proxy("second") end)
run(function() local t = {value = 42}; t.guard = proxy("cycle", function(self) print(t.value, t.guard == self) end) end)
local saved
run(function() proxy("revived", function(self) saved = self end) end)
run(function() print(type(getmetatable(saved).__gc)); saved = nil end)
local shared = 0
run(function() local model = proxy("shared", function() shared = shared + 1 end); newproxy(model) end)
print(shared)
local notes, cache = setmetatable({}, {__mode = "k"}), setmetatable({}, {__mode = "v"})
run(function()
  local p = proxy("weak", function(self) print(notes[self], cache[1]) end)
  notes[p], cache[1] = "note", p
end)
run(function() end)
print(next(notes))
print(pcall(run, function() proxy("failing", function() error("in gc", 0) end) end))
kept = {proxy("at exit 1"), proxy("at exit 2")}
run(function() end)
