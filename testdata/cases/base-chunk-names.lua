-- chunk names are shortened for messages, and kept whole as the source
for _, name in ipairs{"=plain", "@file.lua", "one\ntwo", ("long "):rep(30), "@" .. ("dir/"):rep(30) .. "f.lua", "=" .. ("x"):rep(90), ""} do
  print(pcall(loadstring("error('e')", name)))
  print(debug.getinfo(loadstring("", name)).source == name)
end
print(pcall(loadstring("local a\nerror('e')")))
