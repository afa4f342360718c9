local lpeg = require "lpeg"

local words = lpeg.Ct((lpeg.C(lpeg.R "az" ^ 1) + 1) ^ 0)
return function(text) return words:match(text) end
