-- The usual ways to search and to replace, through 10 MB.
local lpeg = require "lpeg"
local P, R, V = lpeg.P, lpeg.R, lpeg.V

local text = ("never is a needless word the one that we need in line 12\n"):rep(180000) .. "needle 2024-06-01"
local date = R"09"^4 * "-" * R"09"^2 * "-" * R"09"^2
for _ = 1, 3 do
  print(((1 - P"needle")^0 * lpeg.Cp()):match(text))
  print(P { lpeg.Cp() * "needle" + 1 * V(1) }:match(text))
  print(P { lpeg.C(date) + 1 * V(1) }:match(text))
  print(#lpeg.Cs((P"word" / "term" + 1)^0):match(text))
end
