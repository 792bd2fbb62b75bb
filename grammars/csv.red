Red [
    title:    "CSV with commas, semicolons or tabs, giving rows; --arg separator overrides"
    standard: "RFC 4180"
    case:     true
    tests:    [
        row  accepts {a, "b ""c""",} rejects {"a"b,c}
        main accepts {a;b^/"1^/2";3^/} "sep=|^/a|b" rejects {a,b^/"1,2^/}
    ]
]

; Naming CR turns off the translation of line endings, so a quoted cell keeps the ones that it has.
line-break: ["^/" | "^M^/" | "^M"]
row-end:    [line-break | end]
blank-line: [any " " row-end]

in-line:     complement charset "^/^M"
in-quotes:   complement charset {"}
quoted-text: [any in-quotes any [{""} any in-quotes]]

;-- Rows

; Spaces around the quotes are dropped. Anywhere else they are data.
padding: [any [not chosen " "]]
plain:   [any [not chosen in-line]]

closing-quote: [{"} quoted-text {"} padding [chosen | row-end]]

quoted-content: [
    ahead [any in-quotes {"} not {"}] keep copy content any in-quotes
    | copy doubled [any in-quotes any [mark-as dbl-quote {""} any in-quotes]] keep (replace/all doubled {""} {"})
]

; A quoted or a plain cell. After an opening quote, commit keeps any part of a broken row from being written.
cell: [
    padding ahead {"} commit ahead closing-quote mark-as quoted [{"} quoted-content {"}] padding
    | keep copy content mark-as text plain
]

row: [collect mark-as list [cell any [chosen cell]] row-end]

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

; Each possible separator, with the marks that stand for it in the sample. The earlier one wins a tie.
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
        | if (requested) (chosen: requested)
        | ahead [collect set sample 0 20 sample-row] (chosen: guess sample)
    ]
    collect any [blank-line | row]
]

;-- Writing

write-separator: does [chosen]

write-text: func [text old] [
    unless any [all [old  old/1 = dbl-quote]  find text chosen  find text charset {"^/^M}] [return text]
    rejoin [{"} replace/all copy text {"} {""} {"}]
]
