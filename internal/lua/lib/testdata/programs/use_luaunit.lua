local lu = require "luaunit"

TestThings = {}
function TestThings:setUp() self.list = { 1, 2, { x = "y" } } end
function TestThings:testPasses()
  lu.assertEquals(self.list, { 1, 2, { x = "y" } })
  lu.assertAlmostEquals(math.sqrt(2), 1.41421, 1e-5)
  lu.assertNaN(0 / 0)
  lu.assertErrorMsgContains("attempt to index local 'missing'", function(missing) return missing.x end)
end
function TestThings:testDiffers() lu.assertEquals(self.list, { 1, 2.5, { x = "z" } }) end
function TestThings:testStrings() lu.assertStrMatches("abc", "%d+") end
function TestThings:testRaises() return self.list.none.field end
function TestThings:testBadArgument() string.rep() end
function TestThings:testSkips() lu.skip("not today") end

os.exit(lu.LuaUnit.run())
