-- A peer of the benchmark: LPeg builds the records of grammars/json.lingukit, and they are written as TSV.
-- The match gives one flat list, which is much faster than a table or a function call for each node.
local lpeg = require "lpeg"
collectgarbage "stop" -- everything is live until the end
local Cc, Cp, Ct, P, R, S, V = lpeg.Cc, lpeg.Cp, lpeg.Ct, lpeg.P, lpeg.R, lpeg.S, lpeg.V

-- Adds the name and the start, then the same for the nodes within, then the end.
local function node(name, pattern) return Cc(name) * Cp() * pattern * Cp() end

local space = S " \t\r\n" ^ 0
local digits = R "09" ^ 1
local hex = R("09", "af", "AF")
local plain = (R " \xFF" - S '"\\') ^ 0
local escape = "\\" * (S '"\\/bfnrt' + "u" * hex * hex * hex * hex)
local text = node("string", '"' * plain * (escape * plain) ^ 0 * '"')
local fraction, exponent = "." * digits, S "eE" * S "+-" ^ -1 * digits
local number = node("number", P "-" ^ -1 * ("0" + digits) * fraction ^ -1 * exponent ^ -1)
local member = node("member", text * space * ":" * space * V "value")

local function list(item) return (item * space * ("," * space * item * space) ^ 0) ^ -1 end

local json = Ct(P {
  node("json", space * V "value" * space),
  value = text + V "object" + V "array" + number + node("boolean", P "true" + "false") + node("null", P "null"),
  object = node("object", "{" * space * list(member) * "}"),
  array = node("array", "[" * space * list(V "value") * "]"),
}) * -1

local file = assert(io.open(arg[1], "rb"))
local size = file:seek "end"
file:seek "set"
local events = assert(json:match(file:read(size)), "not JSON")

-- A record needs its end before its children are written, so each node's end first moves next to its start.
local records, open = {}, {}
local count, depth, at, last = 0, 0, 1, #events
local type = type
while at <= last do
  local event = events[at]
  if type(event) == "string" then
    records[count + 1], records[count + 2], records[count + 3] = event, depth, events[at + 1] - 1
    records[count + 4] = 0
    count, depth, at = count + 4, depth + 1, at + 2
    open[depth] = count
  else
    records[open[depth]] = event - 1
    depth, at = depth - 1, at + 1
  end
end

-- One call formats many records, so that no string is made for each.
local line, batch = "%s\t%d\t%d\t%d\n", 4 * 1024
local lines = line:rep(batch // 4)
io.write "rule\tlevel\tstart\tend\n"
for first = 1, count, batch do
  local final = math.min(first + batch - 1, count)
  if final == count then lines = line:rep((final - first + 1) // 4) end
  io.write(lines:format(table.unpack(records, first, final)))
end
os.exit(true)
