Red [
    title:    "Tab-separated values with backslash escapes, giving rows"
    standard: "text/tab-separated-values, with the escapes of -o tsv"
    case:     true
    lines:    true
    strict:   true
]

plain: complement charset "^-\"

; Edits keep the rules free of code, so they can run on several threads.
; CR stands in a paren because as a literal it would turn off the translation of line endings.
escaped: [change "\t" "^-" | change "\n" "^/" | change "\r" ("^M") | change "\\" "\"]

cell: [keep [any plain any [[escaped | "\"] any plain]]]

main: [cell any ["^-" cell]]
