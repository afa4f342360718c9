local re, inspect = require "re", require "inspect"

print(re.find("the 2 of 31 days", "[0-9]^2"))
print(re.gsub("snake_case_name", "'_' {%l}", string.upper))
print(re.match("[==[ long ]] ]==] rest", "'[' {:level: '='* :} '[' {(!(']' =level ']') .)*}"))

local settings = re.compile([[
  file    <- {| (section / %nl)* |} !.
  section <- {| '[' {:name: %w+ :} ']' %nl pair* |}
  pair    <- {| {:key: %a+ :} ' '* '=' ' '* {:value: number / text :} |} %nl
  number  <- (%d+ &%nl) -> tonumber
  text    <- {~ ('\n' -> '|' / [^%nl])* ~}
]], { tonumber = tonumber })
print(inspect(settings:match "[window]\nwidth = 80\ntitle = one\\ntwo\n\n[empty]\n"))

for _, bad in ipairs { "'a' (", "s <- s 'a'", "s <- t", "('a'?)*", "s <- 'a' s <- 'b'" } do
  print(pcall(re.compile, bad))
end
