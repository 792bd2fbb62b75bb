Red [
    title:    "CSV with commas, semicolons or tabs, giving rows; --arg separator overrides"
    standard: "RFC 4180"
    case:     true
]

; Naming CR turns off the translation of line endings, so a quoted cell keeps the ones that it has.
line-break: ["^/" | "^M^/" | "^M"]
row-end:    [line-break | end]
blank-line: [any " " row-end]

in-line:     complement charset "^/^M"
in-quotes:   complement charset {"}
quoted-text: [any in-quotes any [{""} any in-quotes]]

;-- Any row

; Spaces around the quotes are dropped. Anywhere else they are data.
padding: [any [not chosen " "]]
plain:   [any [not chosen in-line]]

closing-quote: [{"} quoted-text {"} padding [chosen | row-end]]
checked-cell:  [padding ahead {"} commit ahead closing-quote {"} quoted-text {"} padding | plain]

cell: [
    padding {"} copy doubled quoted-text keep (replace/all doubled {""} {"}) {"} padding
    | keep copy content plain
]

; A row is checked before anything is kept, so that no part of a broken one is given out.
row: [ahead [checked-cell any [chosen checked-cell]] collect [cell any [chosen cell]] row-end]

;-- Most rows

; Makes a faster rule for one separator, and for rows whose only quotes stand tightly around cells.
simple-row: func [mark /local unquoted checked kept] [
    unquoted: exclude in-line charset reduce [mark {"}]
    checked:  compose [{"} thru {"} | any (unquoted)]
    kept:     compose [{"} keep copy content to {"} skip | keep copy content any (unquoted)]
    compose/deep/only [ahead [(checked) any [(mark) (checked)] row-end] collect [(kept) any [(mark) (kept)]] row-end]
]

comma-row:     simple-row ","
semicolon-row: simple-row ";"
tab-row:       simple-row "^-"

;-- Telling the separator

; The sample has a block for each of the first rows, with the marks that stand outside its quotes.
; A comma between digits or before a space may well be text, and is noted as ".".
in-sample:   complement charset ",;^-^/^M"
sample-cell: [opt [any " " {"} quoted-text {"}] any in-sample]
sample-mark: [[behind digit "," ahead digit | ", "] keep (".") | "," keep (",") | ";" keep (";") | "^-" keep ("^-")]
sample-row:  [any blank-line not end collect [sample-cell any [sample-mark sample-cell]]]

count: func [marks kinds /local total] [
    total: 0
    foreach mark marks [if find kinds mark [total: total + 1]]
    total
]

; A separator is in most rows, and equally often in each.
steadiness: func [sample kinds /local score previous current] [
    score: previous: 0
    foreach marks sample [
        current: count marks kinds
        score: score + case [current = 0 [-1] current = previous [2] true [1]]
        previous: current
    ]
    score
]

guess: func [sample /local commas semicolons tabs] [
    commas:     steadiness sample ",."
    semicolons: steadiness sample ";"
    tabs:       steadiness sample "^-"
    case [
        all [tabs > 0  tabs >= commas  tabs >= semicolons] ["^-"]
        any [semicolons <= 0  semicolons < commas]         [","]
        semicolons > commas                                [";"]
        (count sample/1 ";") > (count sample/1 ",")        [";"]
        true                                               [","]
    ]
]

requested: case [
    not value? 'separator       [none]
    empty? separator            [none]
    find ["\t" "tab"] separator ["^-"]
    true                        [separator]
]

; Spreadsheets read a first line such as sep=; and may pad it with empty cells when they save the file again.
separator-line: [
    case off ["sep=" copy chosen in-line any chosen | {"sep=} copy chosen in-line {"} any chosen] row-end
]

chosen: ","

main: [
    [separator-line | ahead [collect set sample 0 20 sample-row] (chosen: guess sample)]
    (chosen: any [requested chosen])
    collect [
        if (chosen = ",") any [blank-line | comma-row | row]
        | if (chosen = ";") any [blank-line | semicolon-row | row]
        | if (chosen = "^-") any [blank-line | tab-row | row]
        | any [blank-line | row]
    ]
]
