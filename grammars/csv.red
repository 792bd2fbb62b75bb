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
quote-free:  complement charset {"^/^M}
quoted-text: [any in-quotes any [{""} any in-quotes]]

;-- Rows

; Makes the rule for the rows of one separator. `text` matches a cell that has no quotes around it.
rows-of: func [mark text] [
    get in context copy/deep [
        divider: mark
        plain:   text

        ; Spaces around the quotes are dropped. Anywhere else they are data.
        padding:       [any [not divider " "]]
        closing-quote: [{"} quoted-text {"} padding [divider | row-end]]
        checked-cell:  [padding ahead {"} commit ahead closing-quote {"} quoted-text {"} padding | plain]

        cell: [
            padding {"} [
                keep copy content [any in-quotes not {""}]
                | copy doubled quoted-text keep (replace/all doubled {""} {"})
            ] {"} padding
            | keep copy content plain
        ]

        ; A row with quotes is checked first, so that no part of a broken one is given out.
        row: [
            ahead [any quote-free row-end | checked-cell any [divider checked-cell]]
            collect [cell any [divider cell]] row-end
        ]
        rows: [any [blank-line | row]]
    ] 'rows
]

rows-split-at: func [mark] [rows-of mark reduce ['any exclude in-line charset mark]]

comma-rows:     rows-split-at ","
semicolon-rows: rows-split-at ";"
tab-rows:       rows-split-at "^-"
other-rows:     rows-of [chosen] [any [not chosen in-line]]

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
        if (chosen = ",") comma-rows
        | if (chosen = ";") semicolon-rows
        | if (chosen = "^-") tab-rows
        | other-rows
    ]
]
