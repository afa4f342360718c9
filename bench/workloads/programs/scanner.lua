-- String scanning by hand, and counting words.
local source = ('local total_1 = (price + 42.5) * "a string" -- note\nif total_1 >= 10 then return end\n'):rep(400)
local function isLetter(c) return c >= "a" and c <= "z" or c == "_" end
local function isDigit(byte) return byte >= 48 and byte <= 57 end

local function scan(text)
  local tokens, at = {}, 1
  while at <= #text do
    local c, start = text:sub(at, at), at
    if isLetter(c) then
      repeat at = at + 1 until not (isLetter(text:sub(at, at)) or isDigit(text:byte(at)))
      tokens[#tokens + 1] = { kind = "name", text = text:sub(start, at - 1) }
    elseif isDigit(text:byte(at)) then
      repeat at = at + 1 until not isDigit(text:byte(at))
      tokens[#tokens + 1] = { kind = "number", text = text:sub(start, at - 1) }
    else
      at = at + 1
      if c ~= " " and c ~= "\n" then table.insert(tokens, { kind = "symbol", text = c }) end
    end
  end
  return tokens
end

local counts, kinds = {}, 0
for _ = 1, 12 do
  for _, token in ipairs(scan(source)) do
    local key = token.kind .. ":" .. token.text
    counts[key] = (counts[key] or 0) + 1
  end
end
for _ in pairs(counts) do kinds = kinds + 1 end
print(kinds, counts["name:total_1"])
