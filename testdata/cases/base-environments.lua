-- functions, levels and threads have environments
local function f() return x end
print(setfenv(f, {x = 1}) == f, f(), getfenv(f).x, getfenv(print) == _G, getfenv(0) == _G, getfenv(2) == _G)
local function g() setfenv(1, {y = 2}); return y end
print(g())
local function inner() setfenv(2, {z = 3}) end
local function outer() inner(); return z end
print(outer())
local function lost() local env = getfenv(2); return env end
print(pcall(function() return lost() end))
print(pcall(setfenv, print, {}))
local co = coroutine.wrap(function()
  setfenv(0, {w = 4})
  return loadstring("return w")(), getfenv(0).w, getfenv(print).w
end)
print(co())
print(w, getfenv("1") == _G)
