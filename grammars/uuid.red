Red [
    title:    "UUIDs"
    standard: "RFC 9562"
    exports:  [
        uuid "a UUID: 8-4-4-4-12 hexadecimal digits"
    ]
]

uuid: [
    not behind alnum
    8 hex-digit "-" 3 [4 hex-digit "-"] 12 hex-digit
    not alnum
]

main: [uuid]
