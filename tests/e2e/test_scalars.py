"""Comparison, arithmetic, conversion and molding, as code sees them. A row is an expression and its molded result."""

from support import Case

COMPARISONS = r"""
    1 = 1.0                              -> true
    1 == 1.0                             -> false
    0.1 + 0.2 = 0.3                      -> true
    0.1 + 0.2 == 0.3                     -> false
    1.#NaN = 1.#NaN                      -> false
    9007199254740993 > 9007199254740992  -> true
    #"a" = 97                            -> true
    #"a" = #"A"                          -> false
    "é" = "É"                            -> true
    "a" == "A"                           -> false
    "a" = %a                             -> true
    "a" < "B"                            -> true
    #{61} = #{41}                        -> false
    'a = first [A:]                      -> true
    'a = #a                              -> false
    [1 "a" [b]] = [1.0 "A" [B]]          -> true
    [1 2] = quote (1 2)                  -> false
    [1 2] < [1 3]                        -> true
    #[a: 1 b: 2] = #[B: 2 a: 1]          -> true
    values-of #[1.#NaN 1 -1.#NaN 2 0.0 3 -0.0 4]  -> [2 4]
    select #[0.0 1 1.#NaN 2] 1.#INF - 1.#INF      -> 2
    unique [1.#NaN 0.0 -1.#NaN]          -> [1.#NaN 0.0]
    (object [a: 1]) = object [a: 2]      -> false
    "a" =? "a"                           -> false
    same? s: "a" head next s             -> true
    $1 = USD$1                           -> true
    EUR$1 = USD$1                        -> false
    1-Jan-2020/12:00 = 1-Jan-2020/13:00+1:00 -> true
    1.2.3 < 1.10.0                       -> true
    1 < "a"                              -> error invalid-compare
    none < none                          -> error invalid-compare
    min 2 1.5                            -> 1.5
    max "a" "B"                          -> "B"
    max 1x5 3x2                          -> 3x5
    max [#"a"] [1.0]                     -> [1.0]
    min 1.200.3 100                      -> 1.100.3
"""

ARITHMETIC = r"""
    6 / 3                                -> 2
    7 / 2                                -> 3.5
    -7 % 3                               -> -1
    -7 // 3                              -> 2
    modulo 7.5 -2                        -> 1.5
    -9223372036854775808 % -1            -> 0
    2 ** 62                              -> 4611686018427387904
    2 ** -1                              -> 0.5
    2 ** 63                              -> error overflow
    9223372036854775807 + 1              -> error overflow
    4294967296 * 4294967296              -> error overflow
    -9223372036854775808 / -1            -> error overflow
    negate -9223372036854775808          -> error overflow
    absolute -9223372036854775808        -> error overflow
    1e308 * 10                           -> error overflow
    1 / 0                                -> error zero-divide
    1.5 / 0                              -> error zero-divide
    $1 % 0                               -> error zero-divide
    1x1 / 1x0                            -> error zero-divide
    10% + 20%                            -> 30%
    200 * 10%                            -> 20.0
    #"a" + 1                             -> #"b"
    #"a" - 98                            -> error overflow
    1 + #"a"                             -> 98
    $0.10 + $0.20                        -> $0.30
    EUR$10 / 3                           -> EUR$3.33333
    1.5 * $3                             -> $4.50
    $0.00123 / $0.00001                  -> 123.0
    EUR$1 + USD$1                        -> error not-related
    $99999999999999999 * 2               -> error overflow
    2 * 1x2 + 1                          -> 3x5
    100.200.3 * 2                        -> 200.255.6
    1:30 + 90                            -> 1:31:30
    1:30 / 0:45                          -> 2.0
    1:30 * 1:30                          -> error not-related
    28-Feb-2024 + 2                      -> 1-Mar-2024
    1-Jan-2026 - 0:30                    -> 31-Dec-2025/23:30:00
    1-Mar-2023 - 1-Feb-2023              -> 28
    31-Dec-9999 + 1                      -> error overflow
    12 and 10                            -> 8
    12 xor 10                            -> 6
    true or false                        -> true
    #{0F0F} or #{F0}                     -> #{FF0F}
    192.168.1.7 and 255.255.255.0        -> 192.168.1.0
    (charset "ab") xor charset "bc"      -> make bitset! #{00000000000000000000000050}
    true and 1                           -> error not-related
    1 << 40                              -> 1099511627776
    -8 >> 100                            -> -1
    -1 >>> 60                            -> 15
    square-root 2.25                     -> 1.5
    absolute -1x2                        -> 1x2
    reduce [even? -4 odd? -3 odd? 3.9 zero? 0:00 positive? $1 negative? -0.0] -> [true true true true true false]
    round -2.5                           -> -3.0
    round/even 2.5                       -> 2.0
    round/half-down 2.5                  -> 2.0
    round/half-ceiling -2.5              -> -2.0
    round/floor -0.1                     -> -1.0
    round/ceiling 0.1                    -> 1.0
    round/down -1.9                      -> -1.0
    round/to 3.14159 0.01                -> 3.14
    round/to 17.5 5                      -> 20
    round/to 1250 100                    -> 1300
    round/to $1.005 $0.01                -> $1.01
    round/to 1:29:31 0:01                -> 1:30:00
    round/to 15 0:00:02                  -> 0:00:16
    round 12.6%                          -> 13%
"""

CONVERSIONS = r"""
    to integer! " -42 "                  -> -42
    to integer! "1.9"                    -> error bad-to-arg
    to integer! "4x"                     -> error bad-to-arg
    to integer! ""                       -> error bad-to-arg
    to integer! "9223372036854775808"    -> error bad-to-arg
    to integer! 1e19                     -> error overflow
    to integer! #{FFFFFFFF}              -> 4294967295
    to integer! #{FFFFFFFFFFFFFFFE}      -> -2
    to integer! #{010203040506070809}    -> error bad-to-arg
    to integer! #ff                      -> 255
    to integer! 2-Jan-1970               -> 86400
    to-float "1e3"                       -> 1000.0
    to float! to binary! 0.1             -> 0.1
    to percent! "12.5%"                  -> 12.5%
    to money! "-12.5"                    -> -$12.50
    make money! [EUR -1 50000]           -> -EUR$1.50
    to char! 8364                        -> #"€"
    to char! -1                          -> error out-of-range
    to binary! 258                       -> #{00000102}
    to binary! -1                        -> #{FFFFFFFFFFFFFFFF}
    to binary! [1 "é" [#{02}]]           -> #{01C3A902}
    to string! [a 1 [b c]]               -> "a1b c"
    to string! <a>                       -> "a"
    to string! #{C3A9}                   -> "é"
    to string! #{EFBBBF61}               -> "a"
    to url! [https example.org 81 a]     -> https://example.org:81/a
    to set-word! "a"                     -> a:
    to word! "a b"                       -> error bad-to-arg
    to word! "1"                         -> error bad-to-arg
    to refinement! 'a                    -> /a
    to issue! "1"                        -> #1
    to block! "a 1"                      -> [a 1]
    to block! 1                          -> [1]
    to path! [a 1]                       -> a/1
    to pair! [1 2.5]                     -> 1x2
    to tuple! #f80                       -> 255.136.0
    to tuple! #FF880040                  -> 255.136.0.64
    error? try [to tuple! #ffff]         -> true
    to tuple! #{0A00}                    -> 10.0.0
    to time! [1 2 3.5]                   -> 1:02:03.5
    to date! 86400                       -> 2-Jan-1970/0:00:00
    to date! "2026-12-21"                -> 21-Dec-2026
    make date! [2026 12 21 10:30 2]      -> 21-Dec-2026/10:30:00+02:00
    make date! [21 12 2026 9 5 0 -3 30]  -> 21-Dec-2026/9:05:00-03:30
    reduce [to logic! 0 make logic! 0]   -> [true false]
    make string! 100                     -> ""
    make [] 9223372036854775807          -> []
    make hash! [a]                       -> make hash! [a]
    make typeset! [number! tag!]         -> make typeset! [integer! float! percent! tag!]
    type?/word 1                         -> integer!
    reduce [series? "" any-word? #a number? $1 scalar? $1 unset? ()] -> [true false false true true]
"""

PARTS = r"""
    d: 21-Dec-2026/10:30+1:00 reduce [d/year d/weekday d/yearday d/isoweek d/zone d/hour] -> [2026 1 355 52 1:00:00 10]
    d: 31-Jan-2026 d/month: 14 d         -> 3-Mar-2027
    d: 1-Jan-2026/0:30 d/timezone: -1 d  -> 31-Dec-2025/23:30:00-01:00
    d: 5-Jul-2019 d/week: 1 d            -> 1-Jan-2019
    t: 1:02:03 t/minute: 61 t            -> 2:01:03
    p: 1x2 p/y: p/1 p                    -> 1x1
    t: 1.2.3 t/2: 256                    -> error invalid-arg
    m: EUR$2 reduce [m/code m/amount]    -> [EUR $2.00]
    e: a@example.org e/host              -> "example.org"
"""

TEXTS = r"""
    form [a: "b" [#"c" <d>] 1.0 $1234]   -> "a b c <d> 1.0 $1'234.00"
    form try [1 / 0]                     -> "*** Math Error: attempt to divide by zero"
    form integer!                        -> "integer"
    mold/all [#(none) #"é"]              -> {[#(none) #"^^(E9)"]}
    mold/flat object [a: 'b c: #[d: 1]]  -> "make object! [a: 'b c: #[d: 1]]"
    mold/only #[a: 1 b: 2]               -> "a: 1^/b: 2"
    mold/part [ab cd] 4                  -> "[ab "
    mold func [a] [a]                    -> "func [a][a]"
    complement charset "^A"              -> make bitset! [not #{40}]
"""

SHOW = "show: func [code /local result] [either error? result: try code [print ['error result/id]] [probe result]]"


class Scalars(Case):
    def check(self, table):
        rows = [[side.strip() for side in line.split(" -> ")] for line in table.strip().splitlines()]
        result = self.parse("--do", "\n".join([SHOW, *(f"show [{code}]" for code, _ in rows)]))
        self.expect(result)
        self.assertEqual([[code, line] for (code, _), line in zip(rows, result.out.splitlines())], rows)

    def test_comparisons(self):
        self.check(COMPARISONS)

    def test_arithmetic(self):
        self.check(ARITHMETIC)

    def test_conversions(self):
        self.check(CONVERSIONS)

    def test_parts(self):
        self.check(PARTS)

    def test_texts(self):
        self.check(TEXTS)
