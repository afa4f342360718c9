local text = ("the quick brown fox, 42 times, jumps over <the> lazy dog\n"):rep(600)
local escapes = { ["<"] = "&lt;", [">"] = "&gt;" }
local total = 0
for _ = 1, 15 do
  total = total + #text:gsub("%s+", "_")
  total = total + #text:gsub("(%w+) (%w+)", "%2 %1")
  total = total + #text:gsub("[<>]", escapes)
  total = total + #text:gsub("%a+", function(word) return word:upper() end)
end
print(total)
