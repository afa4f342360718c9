ticks = 0
player = { name = "hero", x = 0, speed = 2, health = 100 }

--- Moves someone along, wrapping around at the edge of the world.
-- @param who the one to move
-- @param distance how far
function move(who, distance)
  who.x = (who.x + distance) % 100
end

--- The host calls this on every tick.
-- @param dt seconds since the last tick
function update(dt)
  local distance = player.speed * dt
  move(player, distance)
  ticks = ticks + 1
end
