Red [
    title:    "INI settings, giving rows named section, key, value"
    standard: "none; the Windows profile format, with # comments and : as in Python's configparser"
    case:     true
    tests:    [
        heading accepts "[db]" "[*.[ch]]" rejects "[db"
        main    accepts "a = 1 ; note^/[db]^/hosts:^/  x^/  y^/" rejects "[db]^/host^/" "http://example.org"
    ]
]

; Text copied from a web page often has no-break spaces.
spacing:  charset " ^-^(A0)"
breaks:   charset "^/^M"
in-line:  complement breaks
in-value: exclude in-line spacing

gap:         [any spacing]
end-of-line: [breaks | end]
remark:      [[";" | "#"] any in-line]

;-- Quotes and brackets

in-double:    exclude in-line charset {"}
in-single:    exclude in-line charset "'"
in-brackets:  exclude in-line charset "[]"
plain-double: exclude in-double charset "\"
plain-single: exclude in-single charset "\"

bracketed: ["[" any in-brackets "]"]

; A backslash may hide a quote or a line break. If the text then has no end, it was the end of a Windows path.
double-quoted: [{"} any [some plain-double | "\" skip] {"} not alnum | {"} any in-double {"} not alnum]
single-quoted: ["'" any [some plain-single | "\" skip] "'" not alnum | "'" any in-single "'" not alnum]

; Text in quotes. A double quote after a digit is an inch mark, and a single quote after a word is an apostrophe.
quoted: [ahead [{"} | "'"] not behind "\" [not behind digit double-quoted | not behind alnum single-quoted]]

;-- Headings

in-heading: exclude in-value charset {[]"}

; The name may hold brackets, as in [*.[ch]] and [remote "a]"]. One that is never closed is just a character.
heading-end:  ["]" gap [ahead end-of-line | remark]]
heading-part: [
    some in-heading
    | [quoted | bracketed] ahead [gap "]" | not [gap [end-of-line | remark]]]
    | not heading-end "]" ahead [in-heading | "]"]
    | "[" | {"}
]

heading-name: [any [gap heading-part]]

;-- Values

; In a list of Python packages, a semicolon starts a condition, as in: colorama ; os_name == "nt"
condition: [gap some [lower | "_"] gap [["<" | ">"] opt "=" | "==" | "!=" | "~="] gap [{"} | "'"]]

; After a value, a remark needs a space before it, and # one after it too, so that a;b and #fff stay whole.
value-end: [gap [end-of-line | ahead [";" | "#"] behind spacing [";" not condition | "#" not in-value]]]

unquoted:   exclude in-value charset {"'}
bare-value: [any [not value-end gap [some unquoted | quoted | skip]]]

setting-value: [
    mark-as quoted [{"} copy value any in-double {"}] ahead value-end not [behind {\"} any in-double {"} not alnum]
    | mark-as quoted ["'" copy value any in-single "'"] ahead value-end
    | copy value bare-value
]

;-- Values that go on

next-line:   [some [gap opt remark breaks]]
deeper-line: [next-line indent some spacing not [end-of-line | remark]]

in-plain-key:  union alnum charset " ^-._-"
plain-setting: [some in-plain-key opt [bracketed gap] ["=" not "=" | ":" not "//"]]
plain-heading: ["[" gap letter heading-name gap heading-end]

; Lines that are indented further go on with a value, unless they are more likely just untidy.
untidy-line: [
    gap opt remark breaks gap breaks opt next-line gap plain-heading
    | if (not empty? value) deeper-line [plain-setting | plain-heading next-line spacing plain-setting]
]

; After a backslash, systemd and git go on whatever the next line looks like. A Windows path can end in one too.
after-backslash: [
    behind "\" [
        if (not find alnum any [pick tail value -2  space]) deeper-line
        | behind " \" if (value <> "\") gap breaks any [gap remark breaks] gap not [end-of-line | remark | "["]
    ]
]

more: [copy text bare-value (append append value either empty? value [""] ["^/"] text)]

nothing:       ""
line-of-value: [ahead [deeper-line] [if (empty? value) mark-as nothing deeper-line | mark-as newline deeper-line]]

more-of-value: [
    any [mark-as newline after-backslash more]
    opt [ahead deeper-line not untidy-line some [line-of-value more]]
]

;-- Lines

in-key: exclude in-value charset {=:["}

; A key may hold = and : in quotes or brackets. A URL on a line of its own is no setting.
key-name:  [some [gap [some in-key | [quoted | bracketed] ahead [gap ["=" | ":" | "["]] | "[" | {"}]]]
separator: ["=" | ":" not "//"]

; An empty value stands before the gap that sets a remark apart.
setting: [
    mark-as member [
        mark-as text copy key key-name gap separator opt [gap not [ahead [";" | "#"] value-end]]
        mark-as text [setting-value more-of-value]
    ]
    collect [
        keep (quote section:) keep (section)
        keep (quote key:)     keep (key)
        keep (quote value:)   keep (value)
    ]
]

heading:      ["[" commit gap mark-as text copy section heading-name gap "]"]
rest-of-line: [gap opt remark end-of-line]
line:         [copy indent gap opt [remark | heading | setting] rest-of-line]

main: [(section: "") collect any [not end commit line]]

; For paths, each heading holds the lines after it.
settings: [any [not end not [gap "["] commit line]]

main-for-paths: [
    (section: "")
    collect mark-as section [settings any [gap mark-as member [heading mark-as section [commit rest-of-line settings]]]]
]

;-- Writing

; Readers disagree on quotes, so none are added. What a value cannot hold without them is refused.
write-text: func [text old] [
    case [
        not old                                                      [text]
        all [old/2  find {"'} old/1  old/1 = last old]               [rejoin [old/1 text old/1]]
        all [not empty? text  old/1  find union spacing breaks old/1] [rejoin [" " text]]
        true                                                         [text]
    ]
]

write-member:  func [names source between] [if single? names [rejoin [names/1  any [between " = "]  source]]]
write-section: func [names] [if single? names [rejoin ["[" names/1 "]"]]]
