Red [
    title:    "Tab-separated values with backslash escapes, giving rows"
    standard: "text/tab-separated-values, with the escapes of -o tsv"
    case:     true
    lines:    true
    strict:   true
    tests:    [
        cell accepts "a\tb" "C:\Data" rejects "a^-b"
        main accepts {a^-^-"b}
    ]
]

plain: complement charset "^-\"

; CR stands in code because as a literal of the rules it would turn off the translation of line endings.
escaped: [
    mark-as tab "\t" keep (tab) | mark-as newline "\n" keep (newline) | mark-as cr "\r" keep (cr)
    | mark-as backslash [keep "\" opt "\"]
]

backslash: "\"

cell: [
    mark-as text [
        ahead [any plain not "\"] keep any plain
        | (text: copy "") collect after text any [keep some plain | escaped] keep (text)
    ]
]

main: [mark-as list [cell any ["^-" cell]]]

;-- Writing

write-separator: "^-"

write-text: function [text] [
    text: copy text
    foreach [character escape] ["\" "\\" "^-" "\t" "^/" "\n" "^M" "\r"] [replace/all text character escape]
    text
]
