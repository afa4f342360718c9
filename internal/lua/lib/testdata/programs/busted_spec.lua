local system = require "system"

describe("a stack", function()
  local stack
  before_each(function() stack = { "first" } end)

  it("compares deeply", function() assert.are.same({ "first" }, stack) end)

  it("is spied on", function()
    local push = spy.new(table.insert)
    push(stack, "second")
    assert.spy(push).was.called_with(match.is_table(), "second")
  end)

  it("fails as expected", function() assert.has_error(function() error "empty" end, "empty") end)

  it("takes time", function()
    local start = system.monotime()
    system.sleep(0.01)
    assert.is_true(system.monotime() - start >= 0.009)
  end)

  insulate("in a world of its own", function()
    it("loads a module", function() assert.are.equal('["first"]', require("cjson").encode(stack)) end)
  end)

  pending "shrinks"

  describe("#broken", function()
    it("shows a wrong value", function() assert.are.equal("last", stack[1]) end)
    it("shows a message", function() assert(#stack == 2, "too short") end)
    it("shows an error", function() return stack.top.value end)
  end)
end)
