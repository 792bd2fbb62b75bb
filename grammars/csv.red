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
; A comma between digits or before a space may well be text, and is noted as ".". A closing quote is noted as itself.
any-mark:    charset ",;^-"
in-sample:   complement charset ",;^-^/^M"
sample-cell: [opt [any " " {"} quoted-text {"} opt [ahead any-mark keep ({"})]] any in-sample]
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

; Each candidate has the notes that stand for it. The earlier one wins a tie.
candidates: ["," ",."  "^-" "^-"  ";" ";"]

in-any-row: function [sample kinds] [
    foreach marks sample [if positive? count marks kinds [return true]]
    false
]

; Only the separator can follow a closing quote.
follows-quote: function [sample kinds] [
    foreach marks sample [if all [marks: find marks {"}  find kinds marks/2] [return true]]
    false
]

; The candidates that fit best, which are none unless one is in most rows.
steadiest: function [sample] [
    best: copy []
    top:  1
    foreach [mark kinds] candidates [
        score: steadiness sample kinds
        if score > top [top: score  clear best]
        if score = top [append best mark]
    ]
    best
]

doubt: func [mark reason] [
    warn rejoin [
        "took the " select ["," "comma" "^-" "tab" ";" "semicolon"] mark " for the separator, but " reason
        "; name it with --arg separator"
    ]
]

guess: function [sample] [
    best:    steadiest sample
    certain: copy best
    remove-each mark certain [not follows-quote sample select/skip candidates mark 2]
    case [
        not empty? certain [best: certain]
        all [best/2  best/1 = ","  not in-any-row sample ","] [remove best]
    ]
    mark: any [best/1 ","]
    case [
        best/2 [doubt mark "another fits as well"]
        unsupported sample select/skip candidates mark 2 [doubt mark "the first row has none"]
    ]
    mark
]

; A first row with no separator is in order if it holds no other candidate, and the table has one column.
unsupported: func [sample kinds] [
    all [sample/1  zero? count sample/1 kinds  any [not empty? sample/1  in-any-row sample kinds]]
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
    [
        separator-line (chosen: any [requested chosen])
        | ahead [collect set sample 0 20 sample-row] (chosen: any [requested  guess sample])
    ]
    collect [
        if (chosen = ",") any [blank-line | comma-row | row]
        | if (chosen = ";") any [blank-line | semicolon-row | row]
        | if (chosen = "^-") any [blank-line | tab-row | row]
        | any [blank-line | row]
    ]
]
