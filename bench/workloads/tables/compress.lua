-- LZ77 over 300 KB, with a chain of positions for each 24-bit hash of three bytes.
local seed = 1
local function random(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit + 1
end

local words, pieces, size = {}, {}, 0
for i = 1, 3000 do
  local letters = {}
  for j = 1, 1 + random(8) do letters[j] = string.char(96 + random(26)) end
  words[i] = table.concat(letters)
end
while size < 300000 do
  pieces[#pieces + 1] = words[random(random(#words))]
  size = size + #pieces[#pieces] + 1
end
local text = table.concat(pieces, " ")

local bytes = {}
for i = 1, #text do bytes[i] = text:byte(i) end

local function longestMatch(chain, at)
  local best, distance = 0, 0
  for link = #chain, math.max(1, #chain - 31), -1 do
    local from, length = chain[link], 0
    if at - from > 32768 then break end
    while length < 258 and bytes[from + length] == bytes[at + length] do length = length + 1 end
    if length > best then best, distance = length, at - from end
  end
  return best, distance
end

local chains, codes, distances = {}, {}, {}
local hash, covered = bytes[1] * 256 + bytes[2], 0
for at = 1, #bytes do
  hash = (hash * 256 + (bytes[at + 2] or 0)) % 16777216
  local chain = chains[hash] or {}
  if at > covered then
    local length, distance = longestMatch(chain, at)
    if length >= 3 then
      codes[#codes + 1], distances[#distances + 1], covered = 254 + length, distance, at + length - 1
    else
      codes[#codes + 1] = bytes[at]
    end
  end
  chains[hash], chain[#chain + 1] = chain, at
end

local hashes = 0
for _ in pairs(chains) do hashes = hashes + 1 end
print(#text, #codes, #distances, hashes)
