Red [
    title:    "INI settings, giving rows named section, key, value"
    standard: "none; the Windows profile format, with # comments and : as in Python's configparser"
    case:     true
]

; Text copied from a web page often has no-break spaces.
spacing:    charset " ^-^(A0)"
breaks:     charset "^/^M"
in-line:    complement breaks
in-value:   exclude in-line spacing
in-key:     exclude in-value charset "=:"
in-heading: exclude in-value charset "]"

gap:         [any spacing]
end-of-line: [breaks | end]
remark:      [[";" | "#"] any in-line]

; After a value, a remark needs a space before it, and # one after it too, so that a;b and #fff stay whole.
value-end: [gap [end-of-line | behind spacing [";" | "#" not in-value]]]

in-double: exclude in-line charset {"}
in-single: exclude in-line charset "'"

bare-value: [any [not value-end gap some in-value]]

setting-value: [
    {"} copy value any in-double {"} ahead value-end
    | "'" copy value any in-single "'" ahead value-end
    | copy value bare-value
]

heading: ["[" commit gap copy section any [gap some in-heading] gap "]"]

; Lines that are indented further go on with a value. After one that is not empty, they may be untidy settings instead.
deeper-line:   [some [gap opt remark breaks] indent some spacing not [end-of-line | remark | "["]]
in-plain-key:  union alnum charset " ^-._-"
plain-setting: [some in-plain-key ["=" not "=" | ":" not "//"]]

more-of-value: [
    ahead [deeper-line [if (empty? value) | not plain-setting]]
    some [deeper-line copy more bare-value (append append value either empty? value [""] ["^/"] more)]
]

setting: [
    copy key some [gap some in-key] gap ["=" | ":"] gap setting-value opt more-of-value
    collect [
        keep (quote section:) keep (section)
        keep (quote key:)     keep (key)
        keep (quote value:)   keep (value)
    ]
]

line: [copy indent gap opt [remark | heading | setting] gap opt remark end-of-line]

main: [(section: "") collect any [not end commit line]]
