-- Each function in routes answers the requests for its path.
routes = {}

local prices = { apple = 3, pear = 4 }

routes["/cart"] = function(request)
  local item = request:Query("item")
  local count = tonumber(request:Query("count")) or 1
  local total = (prices[item] or 0) * count
  return ("%s owes %d"):format(request.User.Name, total)
end

local function pages(items, size)
  local count = 0
  while items > 0 do -- never ends if size is 0
    items, count = items - size, count + 1
  end
  return count
end

routes["/pages"] = function(request)
  return pages(100, tonumber(request:Query("size")) or 10) .. " pages"
end
