Red [
    title:    "JSON Lines: passes the valid lines and reports the others"
    standard: "jsonlines.org, with values as in RFC 8259"
    lines:    true
    strict:   true
]

white-space: charset " ^-^M"

main: [any white-space json any white-space]
