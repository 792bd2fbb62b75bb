Red [
    title:    "Lines of key=value pairs, giving named rows"
    standard: "logfmt, as Go's go-logfmt reads it"
    case:     true
    lines:    true
    strict:   true
    print:    fields
    tests:    [
        pair accepts "a=1" "a=" "cached" rejects "=1"
        main accepts {at=info msg="a \"b\"" cached} rejects {msg="a b} {a="b"c}
    ]
]

key-part:  complement charset [#"^@" - #" " {="}]
bare-part: complement charset [#"^@" - #" " {"}]
in-quotes: complement charset {"\}
nothing:   ""

; Escapes are those of JSON. Programs in Go write those of its strings too, which stay as they are.
unescape:    function [text] [either string? meant: load-json rejoin [{"} text {"}] [meant] [text]]
code-unit:   ["\u" 4 hex-digit]
high-half:   charset "89abAB"
escaped:     [mark-as unescape [ahead ["\u" ["d" | "D"] high-half] 2 code-unit | code-unit | "\" skip]]
quoted-text: [mark-as quoted [{"} any [some in-quotes | escaped] {"}]]

value: ["=" [quoted-text | mark-as text some bare-part] | mark-as nothing "="]
pair:  [mark-as text some key-part value | mark-as flag some key-part]

main: [any blank opt mark-as map [pair any [some blank pair]] any blank]

;-- Writing

write-text: func [text old] [
    if any [empty? text  find text complement key-part  all [old  old/1 = dbl-quote]] [text: to-json text]
    either old = "=" [rejoin [old text]] [text]
]

write-literal: :write-text
write-member:  func [names source] [rejoin [names/1 "=" source]]
