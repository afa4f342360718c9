local lines = {}
for i = 1, 500 do
  lines[i] = "  2024-03-" .. (10 + i % 18) .. " GET /items/" .. i .. "?page=2 status=200 bytes=" .. i * 37 .. "  "
end
local total = 0
for _ = 1, 40 do
  for _, line in ipairs(lines) do
    local year, month, day = line:match("(%d+)-(%d+)-(%d+)")
    total = total + #year + #month + #day + #line:match("^%s*(.-)%s*$") + line:find("bytes=%d")
    for key, value in line:gmatch("(%a+)=(%d+)") do total = total + #key + #value end
  end
end
print(total)
