Red [
    title:    "JSON Lines: passes the valid lines and reports the others"
    standard: "jsonlines.org, with values as in RFC 8259"
    lines:    true
    strict:   true
    tests:    [
        main accepts {{"a": [1, null]}} " 7 " rejects {{"a": }} "1 2" ""
    ]
]

white-space: charset " ^-^M"

main: [any white-space json any white-space]

;-- Writing

write-separator: ","

write-text:   func [text] [to-json text]
write-member: func [names source between] [rejoin [to-json names/1  any [between ": "]  source]]
write-map:    func [member] [rejoin ["{" member "}"]]
write-list:   func [item] [rejoin ["[" item "]"]]
