for i = 1, 5000 do
  local garbage = { i }
  collectgarbage()
end
print(collectgarbage("count") > 0)
