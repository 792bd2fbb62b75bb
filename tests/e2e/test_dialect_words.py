"""The words that are added to Red's dialect, and what happens when a user defines them."""

from dialect_support import DialectCase

CLASSES = r"""
    parse "0123456789" [10 digit]                               -> true
    parse "٣" [digit]                                           -> false
    parse "09afAF" [6 hex-digit]                                -> true
    parse "g" [hex-digit]                                       -> false
    parse "kÉжΩ日𐐀" [6 letter]                                  -> true
    parse "_1-😀" [some [not letter skip]]                      -> true
    parse "KÉЖkéж" [3 upper 3 lower]                            -> true
    parse "k" [upper]                                           -> false
    parse "日" [upper | lower]                                  -> false
    parse "é1K" [3 alnum]                                       -> true
    parse "_" [alnum]                                           -> false
    parse " ^-" [2 blank]                                       -> true
    parse "^/" [blank]                                          -> false
    parse " ^-^/^M" [4 whitespace]                              -> true
    parse "!/:@[`~_$" [9 punct]                                 -> true
    parse "« k" [some [not punct skip]]                         -> true
    parse "  ^-^/^/^M^M^/" [space sp tab newline lf cr crlf]    -> true
    parse {,./"^(1B)^@} [comma dot slash dbl-quote escape null] -> true
    parse #{31614620} [digit 2 hex-digit blank]                 -> true
    parse "b-é" [3 one-of "a-cé-"]                              -> true
    parse "B" [one-of "a-c"]                                    -> false
    parse "-z" [one-of "-a" not one-of "" skip]                 -> true
    s: "0-7" parse #{3137} [some one-of s]                      -> true
    error? try [parse "a" [one-of "z-a"]]                       -> true
    error? try [parse "a" [one-of 1]]                           -> true
    one-of: ["k"] parse "ka" [one-of "a"]                       -> true
    c: union digit charset "." parse "1.5" [some c]             -> true
"""

PLACES = r"""
    parse "ék" [skip behind "é" behind #"É" behind letter behind skip "k"] -> true
    parse "k" [behind skip "k"]                                 -> false
    parse "k" [not behind "k" behind "" "k"]                    -> true
    parse "kmn" [3 skip behind "kmn" not behind "xkmn"]         -> true
    parse "maſt" [to end behind "ST"]                           -> true
    parse/case "K" [skip behind "k"]                            -> false
    w: "k" parse "km" [skip behind w (w: "m") skip behind w]    -> true
    parse "é1.k" [3 skip behind [letter digit "."] not behind [skip letter digit "."] skip] -> true
    parse "x.k" [2 skip behind [digit "."] skip]                -> false
    w: "k" parse "kmm" [2 skip behind [w "m"] (w: "m") skip behind [w "m"]] -> true
    parse ["k" 1] [2 skip behind ["k" skip] not behind [skip skip skip]] -> true
    parse "e^(301)" [not combining-mark skip combining-mark]    -> true
    parse #{01FF} [2 skip behind #{01FF}]                       -> true
    parse "k" [change "k" "é" behind "é"]                       -> true
    parse "k^/m" [line-start "k" line-end newline line-start "m" line-end] -> true
    parse "km" [skip [line-start | line-end] skip]              -> false
    parse "^/^/" [2 [line-start line-end newline]]              -> true
    parse "k^/" [2 skip line-start]                             -> false
    parse "k^/" [2 skip line-end]                               -> false
    parse "é_1 k" [boundary 3 skip boundary " " boundary "k" boundary] -> true
    parse "é_1" [skip not boundary skip not boundary skip]      -> true
    parse "- " [not boundary skip not boundary skip not boundary] -> true
    parse "" [boundary]                                         -> false
    parse "o^(302)k" [boundary skip not boundary skip not boundary skip boundary] -> true
    parse "o^(302)^(323)^(302)^(323) " [5 skip boundary skip]   -> true
    parse "=^(338)k" [skip not boundary skip boundary skip]     -> true
    parse "^(2764)^(FE0F)k" [skip not boundary skip boundary skip] -> true
    parse "किताब" [boundary some letter boundary]                -> true
    parse "1e^(301)" [3 alnum]                                  -> true
    parse "^(FE0F)" [letter]                                    -> false
    parse #{6BCC82} [skip boundary 2 skip]                      -> true
"""

NAMES = r"""
    parse " ^-k^/é日 " [copy a parse-name copy b parse-name copy c parse-name] reduce [a b c] -> ["k" "é日" ""]
    parse "  km n" [parse-name m:] m                            -> " n"
    parse "" [parse-name parse-name]                            -> true
    parse "^@^(1F)k^(7F)^(A0)m^(01)" [copy w parse-name] length? w -> 4
    parse "  km" [set w parse-name] w                           -> #"k"
    parse "  " [set w parse-name] w                             -> none
    parse "  km" [copy w [parse-name]] w                        -> "  km"
    parse " km no " [collect some [keep parse-name]]            -> ["km" "no"]
    edit " km  n" [remove parse-name "  n"]                     -> [true "   n"]
    edit " km  n" [parse-name change parse-name "é"]            -> [true " km  é"]
    parse #{20FF8009} [copy w parse-name] w                     -> #{FF80}
    s: append/dup copy " " "é" 5000 parse s [copy w parse-name] length? w -> 5000
"""

OWN_DEFINITIONS = r"""
    r: [digit] reduce [parse "1" r (digit: "k" parse "1" r) parse "k" r] -> [true false true]
    letter: charset "1" parse "11" [some letter]                -> true
    space: "_" parse "_" [space]                                -> true
    behind: "k" parse "km" [behind "m"]                         -> true
    commit: [none] parse "km" ["k" commit "x" | "km"]           -> true
    line-start: "<" line-end: ">" parse "<>" [line-start line-end] -> true
    boundary: 2 parse "kk" [boundary "k"]                       -> true
    parse-name: [some " " "k"] parse "  k" [copy w parse-name] w -> "  k"
    parse "kk" [copy blank skip blank]                          -> true
    parse "k" [upper: skip :upper skip]                         -> true
    f: func [lower] [parse "1" [lower]] reduce [f "1" parse "k" [lower]] -> [true true]
"""


class Words(DialectCase):
    def test_classes_and_constants(self):
        self.check(CLASSES)

    def test_places(self):
        self.check(PLACES)

    def test_names(self):
        self.check(NAMES)

    def test_own_definitions_win(self):
        self.check(OWN_DEFINITIONS)
        self.check_commands(
            [
                (["--begin", 'alnum: "-"', "-a", 'boundary "k"'], "mk -k", "k\n"),
                (["--arg", "boundary", "--", "-a", "boundary letter"], "k --m", "--m\n"),
                (["-l", 'copy commit skip "=" commit | "k=m"'], "k=k\nk=m\nk=n\n", "k=k\nk=m\n"),
            ]
        )

    def test_scans_look_back_at_the_original_text(self):
        self.check_commands(
            [
                (["-a", 'behind "k" change "k" "m"'], "kkkk", "kmmm"),
                (["-a", 'change "k" "m" | behind "m" change "n" "!"'], "kn mn", "mn m!"),
                (["-a", 'behind "é" remove skip'], "ééék日", "é日"),
                (["-a", 'behind "km" change "n" "!" | remove "m"'], "kmn kn", "k! kn"),
                (["-a", 'line-start remove " "'], "  k\n m\n", " k\nm\n"),
                (["-a", 'remove newline | line-start insert ">"'], "k\nm\n", ">k>m"),
                (["-a", 'change "," newline | line-start change "m" "!"'], "k,m\nm", "k\nm\n!"),
                (["-a", 'boundary remove "k"'], "kkk ék k", "kk ék "),
                (["-a", 'boundary insert "|"'], "é1 _\n", "|é1| |_|\n"),
                (["-l", 'change "k" " " not boundary to end'], "km\n", " m\n"),
                (["-l", 'remove "k" behind "k" not line-start to end'], "km\n", "m\n"),
                (["-la", 'behind skip change "k" "m"'], "kk\nkk\n", "km\nkm\n"),
            ]
        )

    def test_ends_of_lines_in_scans(self):
        self.check_commands(
            [
                (["-a", 'line-start insert ">"'], "k\n\nm\n", ">k\n>\n>m\n"),
                (["-a", 'line-end insert ";"'], "k\n\nm\n", "k;\n;\nm;\n"),
                (["-a", 'line-end insert ";"'], "k\nm", "k;\nm;"),
                (["-a", 'line-end insert ";"'], "k\r\nm\r\n", "k;\r\nm;\r\n"),
                (["-la", 'line-end insert ";"'], "k\n\nm\n", "k;\n;\nm;\n"),
                (["-l", "line-start line-end"], "k\n\n", "\n"),
            ]
        )

    def test_commit_ends_one_attempt(self):
        self.check_commands(
            [
                (["-a", '"k" commit digit | letter'], "km k1", "m\nk1\n"),
                (["-l", '"k" commit digit | to end'], "km\nk1\nm\n", "k1\nm\n"),
                (["-a", 'change "k" "é" commit digit'], "km k1", "km é1"),
            ]
        )

    def test_names_in_rows(self):
        self.check_commands(
            [
                (["-l", "-o", "csv", "3 [keep parse-name] to end"], " k\tm\n\né 1 2 3\n", "k,m,\n,,\né,1,2\n"),
                (["-a", "keep parse-name"], " k  mn", "k\nmn\n"),
                (["-l", "remove parse-name to end"], "  k m\n", "   m\n"),
            ]
        )
