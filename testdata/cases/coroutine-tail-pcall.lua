-- a coroutine that ends in return pcall(...) or xpcall(...) returns the status too
print(coroutine.resume(coroutine.create(function() return pcall(math.abs, -5) end)))
print(coroutine.wrap(function() return xpcall(function() end, print) end)())
