Red [
    title:    "Tab-separated values with backslash escapes, giving rows"
    standard: "text/tab-separated-values, with the escapes of -o tsv"
    case:     true
    lines:    true
    strict:   true
]

plain: complement charset "^-\"

; CR stands in code because as a literal of the rules it would turn off the translation of line endings.
escaped: ["\t" keep (tab) | "\n" keep (newline) | "\r" keep (cr) | keep "\" opt "\"]

cell: [
    ahead [any plain not "\"] keep any plain
    | (text: copy "") collect after text any [keep some plain | escaped] keep (text)
]

main: [cell any ["^-" cell]]
