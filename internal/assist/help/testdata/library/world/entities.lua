---@meta

---@class (exact) Monster: Entity, Noisy
---How strong it is.
---@field hp integer
---@field private seed number
---@field on_hit? fun(self: Monster, by: Entity): boolean # called first
local Monster = {}

---@param target Target
---@return self
function Monster:attack(target) end

---@class Entity A thing in the world.
---@field name string
---@field at {x: number, y: number}
---@overload fun(name: string): Entity
local Entity = {}

---Moves it.
function Entity:move(dx, dy) end

---@class Noisy: Monster
---@field roar fun(self: Noisy, volume: number)

---The map.
game.world = {}
