---@meta
error("a definition file is never run")

---How a file is opened.
---@alias Mode
---|>"r" # read
---| "w" # write

---@alias Target Entity

---The engine.
---@class game
---@field version string the release
game = {}

---Adds a monster.
---@async
---@param kind string what it is
---@param count? integer
---@return Monster? monster
---@return string? err
---@overload fun(x: number, y: number, kind: string): Monster
function game.spawn(kind, count) end

---@return Monster[]
function game.all() end

---@return table<string, Target>
game.named = function() end

---Which way.
---@enum Flags
game.Flags = {
  ---Nothing.
  none = 0,
  up = 1 << 3, -- Towards the sky.
}

---@type Entity
player = nil

function game.world.load(path, ...) end

for index = 1, 2 do end
local first, second = 1, 2
