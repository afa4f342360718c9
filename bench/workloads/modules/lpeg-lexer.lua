-- A Lua lexer that makes a table for each token, on 1 MB.
local lpeg = require "lpeg"
local P, R, S, C, Cb, Cc, Cg, Cmt, Cp, Ct = lpeg.P, lpeg.R, lpeg.S, lpeg.C, lpeg.Cb, lpeg.Cc, lpeg.Cg, lpeg.Cmt, lpeg.Cp, lpeg.Ct

local letter, digit = R("az", "AZ") + "_", R"09"
local keyword = P(false)
for word in ("and break do elseif else end false for function if in local nil not or repeat return then true until while"):gmatch "%a+" do
  keyword = keyword + word
end
local closer = "]" * C(P"="^0) * "]"
local ending = Cmt(closer * Cb "level", function(_, _, a, b) return a == b end)
local long = "[" * Cg(P"="^0, "level") * "[" * (1 - ending)^0 * closer / 0
local function quoted(mark) return mark * ("\\" * P(1) + 1 - S(mark .. "\n"))^0 * mark end
local function token(kind, pattern) return Ct(Cc(kind) * Cp() * C(pattern)) end
local lexer = Ct((S" \t\r\n"^1
  + token("comment", "--" * (long + (1 - P"\n")^0))
  + token("keyword", keyword * -(letter + digit))
  + token("name", letter * (letter + digit)^0)
  + token("number", "0x" * R("09", "af", "AF")^1 + digit^1 * ("." * digit^0)^-1)
  + token("string", quoted '"' + quoted "'" + long)
  + token("operator", P"..." + ".." + S"=~<>" * "=" + S"+-*/%^#=<>(){}[];:,."))^0) * -1

local source = ([==[
-- Returns the words of a text, most frequent first.
local function frequent(text, limit)
  local counts, words = {}, {}
  for word in text:lower():gmatch("[%a']+") do
    if not counts[word] then words[#words + 1] = word end
    counts[word] = (counts[word] or 0) + 1.0
  end
  --[[ Ties go by the alphabet. ]]
  table.sort(words, function(a, b) return counts[a] > counts[b] or counts[a] == counts[b] and a < b end)
  return table.concat(words, '\n', 1, math.min(limit or 0xFF, #words)) .. [=[ (end) ]=]
end
]==]):rep(2000)
for _ = 1, 4 do
  local tokens = lexer:match(source)
  print(#tokens, unpack(tokens[#tokens - 1]))
end
