Red [
    title:    "XML, checked for well-formedness; entities are never expanded"
    standard: "XML 1.0, fifth edition"
    case:     true
]

;-- Characters and names

character: charset ["^-^/^M" #" " - #"^(D7FF)" #"^(E000)" - #"^(FFFD)" #"^(10000)" - #"^(10FFFF)"]
except:    func [characters] [exclude character charset characters]

white-space: charset " ^-^/^M"
gap:         [any white-space]
equals:      [gap "=" gap]

; Bytes that are not UTF-8 count as letters if the document declares another encoding.
legacy-letter: complement charset [#"^@" - #"^(10FFFF)"]
legacy-byte:   [ahead legacy-letter if (legacy?) skip]

name-start: charset [
    ":_" #"A" - #"Z" #"a" - #"z" #"^(C0)" - #"^(D6)" #"^(D8)" - #"^(F6)" #"^(F8)" - #"^(2FF)"
    #"^(370)" - #"^(37D)" #"^(37F)" - #"^(1FFF)" #"^(200C)" - #"^(200D)" #"^(2070)" - #"^(218F)"
    #"^(2C00)" - #"^(2FEF)" #"^(3001)" - #"^(D7FF)" #"^(F900)" - #"^(FDCF)" #"^(FDF0)" - #"^(FFFD)"
    #"^(10000)" - #"^(EFFFF)"
]
name-part: union name-start charset ["-.^(B7)" #"0" - #"9" #"^(300)" - #"^(36F)" #"^(203F)" - #"^(2040)"]
name:      [[name-start | legacy-byte] any name-part any [legacy-byte any name-part]]

;-- References

legal?: func [code] [
    any [
        find [9 10 13] code
        all [code >= 32     code <= 55295]
        all [code >= 57344  code <= 65533]
        all [code >= 65536  code <= 1114111]
    ]
]

legal-character-code: [
    "x" any "0" copy digits 1 6 hex-digit ";" if (legal? to integer! debase/base pad/left/with digits 6 #"0" 16)
    | any "0" copy digits 1 7 digit ";" if (legal? to integer! digits)
]

; Where declarations may lie in another file, which is never read, any name passes.
declared-entity: [
    ["amp" | "lt" | "gt" | "quot" | "apos"] ";"
    | copy entity name ";" if (any [select/case entities entity  all [external?  not standalone?]])
]

entity-name-and-semicolon: [name ";"]

reference: [
    "&#" commit ahead legal-character-code thru ";"
    | "&" commit ahead entity-name-and-semicolon ahead declared-entity thru ";"
]

;-- Comments, instructions and text

in-comment:     except "-"
in-instruction: except "?"
in-cdata:       except "]"
text:           except "<&]"

comment: ["<!--" commit any [some in-comment | not "--" "-" | legacy-byte] "-->"]
cdata:   ["<![CDATA[" commit any [some in-cdata | not "]]>" "]" | legacy-byte] "]]>"]

xml-declaration-only-at-start: [not [case off "xml" not name-part]]

instruction: [
    "<?" commit ahead xml-declaration-only-at-start name
    opt [white-space any [some in-instruction | not "?>" "?" | legacy-byte]] "?>"
]

;-- Elements

double-quoted-text: except {<&"}
single-quoted-text: except "<&'"

attribute-value: [
    {"} any [some double-quoted-text | reference | legacy-byte] {"}
    | "'" any [some single-quoted-text | reference | legacy-byte] "'"
]

unique-attribute-name: [copy key name if (not select/case attributes key) (put/case attributes key true)]

attribute: [ahead name commit ahead unique-attribute-name name equals attribute-value]

end-tag: ["</" (tag: take/last open-tags) commit tag gap ">"]

element: [
    "<" copy tag name commit (clear attributes) any [some white-space attribute] gap [
        "/>"
        | ">" (append open-tags tag)
          any [some text | element | reference | comment | cdata | instruction | not "]]>" "]" | legacy-byte]
          end-tag
    ]
]

;-- The prolog

in-double:      except {"}
in-single:      except "'"
in-declaration: except {"'<>}

literal: [{"} any [some in-double | legacy-byte] {"} | "'" any [some in-single | legacy-byte] "'"]

; Of the internal subset, only the names of entities are noted.
markup-declaration: [
    "<!" [
        "ENTITY" some white-space opt [copy entity name (put/case entities entity true)]
        | ["ELEMENT" | "ATTLIST" | "NOTATION"] white-space
    ]
    any [some in-declaration | literal | legacy-byte] ">"
]

internal-subset: [
    "[" any [some white-space | comment | instruction | markup-declaration | "%" name ";" (external?: true)] "]"
]

external-id: [["SYSTEM" | "PUBLIC" some white-space literal] some white-space literal (external?: true)]

doctype: [
    "<!DOCTYPE" commit some white-space name opt [some white-space external-id] gap opt [internal-subset gap] ">"
]

quoted: func [rule] [compose/only [{"} (rule) {"} | "'" (rule) "'"]]

ascii-letter:  charset [#"A" - #"Z" #"a" - #"z"]
encoding-part: union ascii-letter charset "0123456789._-"

version:    quoted ["1." some digit]
encoding:   quoted [opt [case off not "utf" (legacy?: true)] ascii-letter any encoding-part]
standalone: quoted ["yes" (standalone?: true) | "no"]

xml-declaration: [
    "<?xml" white-space commit gap "version" equals version
    opt [some white-space "encoding" equals encoding]
    opt [some white-space "standalone" equals standalone]
    gap "?>"
]

miscellany: [any [some white-space | comment | instruction]]

document: [
    (
        open-tags:  copy []
        attributes: make map! []
        entities:   make map! []
        legacy?: external?: standalone?: false
    )
    opt xml-declaration miscellany opt [doctype miscellany] element miscellany end
]

main: [document]
