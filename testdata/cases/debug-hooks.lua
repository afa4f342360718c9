-- hooks see calls, returns, lines and counts, each thread its own
local log = {}
local function record(event, line) log[#log + 1] = line or event .. ":" .. tostring(debug.getinfo(2, "n").name) end
local function flush() print(table.concat(log, " ")); log = {} end
local function leaf(n) return n end
local function tail(n) return leaf(n) end
debug.sethook(record, "cr")
leaf(1)
math.abs(7 % 3 .. "")
pcall(leaf)
debug.sethook()
flush()
debug.sethook(function(event) log[#log + 1] = event end, "cr")
tail(1)
debug.sethook()
flush()
debug.sethook(record, "l")
for i = 1, 2 do
  tail(i)
end
local n = 0
while n < 2 do n = n + 1 end
for _ in pairs{1} do
  n = 0
end
debug.sethook()
flush()
local co = coroutine.create(function()
  coroutine.yield()
  leaf()
end)
debug.sethook(co, record, "l")
print(debug.gethook(co) == record, select(2, debug.gethook(co)))
print(debug.gethook())
coroutine.resume(co) coroutine.resume(co)
flush()
print(pcall(function()
  debug.sethook(function() debug.sethook(); error("budget", 0) end, "", 1000)
  while true do end
end))
