local queue, head, looks = {}, 1, 0
for tail = 1, 3000000 do
  queue[tail] = tail
  if tail > 100 then queue[head], head = nil, head + 1 end
  if tail % 1000 == 0 and next(queue) then looks = looks + 1 end
end
print(looks)
