-- A peer of the benchmark: validates a JSON file with LPeg, UTF-8 included. The exit status is the verdict.
local lpeg = require "lpeg"
local P, R, S, V = lpeg.P, lpeg.R, lpeg.S, lpeg.V

local space = S " \t\r\n" ^ 0
local digits = R "09" ^ 1
local hex = R("09", "af", "AF")
local tail = R "\x80\xBF"
local beyond_ascii = R "\xC2\xDF" * tail
  + ("\xE0" * R "\xA0\xBF" + "\xED" * R "\x80\x9F" + R("\xE1\xEC", "\xEE\xEF") * tail) * tail
  + ("\xF0" * R "\x90\xBF" + "\xF4" * R "\x80\x8F" + R "\xF1\xF3" * tail) * tail * tail
local plain = (R " \x7F" - S '"\\') ^ 0
local escape = "\\" * (S '"\\/bfnrt' + "u" * hex * hex * hex * hex)
local text = '"' * plain * ((escape + beyond_ascii) * plain) ^ 0 * '"'
local number = P "-" ^ -1 * ("0" + digits) * ("." * digits) ^ -1 * (S "eE" * S "+-" ^ -1 * digits) ^ -1
local member = text * space * ":" * space * V "value"

local json = space * P {
  "value",
  value = (text + V "object" + V "array" + number + "true" + "false" + "null") * space,
  object = "{" * space * (member * ("," * space * member) ^ 0) ^ -1 * "}",
  array = "[" * space * (V "value" * ("," * space * V "value") ^ 0) ^ -1 * "]",
} * -1

local file = assert(io.open(arg[1], "rb"))
local size = file:seek "end"
file:seek "set"
os.exit(json:match(file:read(size) or "") ~= nil)
