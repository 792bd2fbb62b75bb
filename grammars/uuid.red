Red [
    title:    "UUIDs"
    standard: "RFC 9562"
    exports:  [
        uuid "a UUID: 8-4-4-4-12 hexadecimal digits"
    ]
]

word-part: charset [#"0" - #"9" #"A" - #"Z" #"a" - #"z"]

uuid: [not behind word-part  8 hex-digit "-" 3 [4 hex-digit "-"] 12 hex-digit  not word-part]

main: [uuid]
