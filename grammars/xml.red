Red [
    title:             "XML, checked for well-formedness; no other file is read"
    standard:          "XML 1.0, fifth edition"
    case:              true
    declared-encoding: encoding-in-declaration
    tests:             [
        comment accepts "<!-- a - b -->" rejects "<!-- a -- b -->"
        main    accepts {<a b="1">&lt;<c/></a>} {<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>}
                rejects "<a></A>" {<a b="1" b="2"/>} "<a>&e;</a>" "<a/><a/>"
    ]
]

;-- What is known of the document so far

start-afresh: does [
    open-tags:   copy []
    attributes:  make map! []           ; for each name, the number of the last list that had it
    list-number: 0

    entities:          make map! []     ; for each name, its replacement text, or the word external or unparsed
    parameters:        make map! []     ; the same for parameter entities
    declared-directly: make map! []     ; the names of entities that are declared outside any parameter entity
    content-checks:    make map! []     ; for each name, how far check-entity has come with it
    attribute-checks:  make map! []
    parameter-checks:  make map! []

    standalone?:     false
    external?:       false              ; whether there is an external subset or a reference to a parameter entity
    overridable?:    false              ; whether an entity that is not read may have declared any name first
    recursive?:      false
    parameter-depth: 0

    expansions:       make map! []      ; for each name, its text with every reference replaced
    room-to-expand:   10'000'000
]

start-afresh

;-- Characters and names

character: charset ["^-^/^M" #" " - #"^(D7FF)" #"^(E000)" - #"^(FFFD)" #"^(10000)" - #"^(10FFFF)"]
except:    func [characters] [exclude character charset characters]

white-space: charset " ^-^/^M"
gap:         [any white-space]
spacing:     [some white-space]
equals:      [gap "=" gap]

name-start: charset [
    ":_" #"A" - #"Z" #"a" - #"z" #"^(C0)" - #"^(D6)" #"^(D8)" - #"^(F6)" #"^(F8)" - #"^(2FF)"
    #"^(370)" - #"^(37D)" #"^(37F)" - #"^(1FFF)" #"^(200C)" - #"^(200D)" #"^(2070)" - #"^(218F)"
    #"^(2C00)" - #"^(2FEF)" #"^(3001)" - #"^(D7FF)" #"^(F900)" - #"^(FDCF)" #"^(FDF0)" - #"^(FFFD)"
    #"^(10000)" - #"^(EFFFF)"
]
name-part: union name-start charset ["-.^(B7)" #"0" - #"9" #"^(300)" - #"^(36F)" #"^(203F)" - #"^(2040)"]
name:      [name-start any name-part]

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
    "x" any "0" copy digits 1 6 hex-digit ";" if (legal? code: to integer! debase/base pad/left/with digits 6 #"0" 16)
    | any "0" copy digits 1 7 digit ";" if (legal? code: to integer! digits)
]

character-reference: ["&#" commit ahead legal-character-code thru ";"]

entity-name-and-semicolon: [name ";"]
predefined-entity:         [["amp" | "lt" | "gt" | "quot" | "apos"] ";"]

; What fails within `not` stays out of reports, which would otherwise offer these five names for every fault.
built-in-reference: [character-reference | "&" not not predefined-entity thru ";"]

; Where declarations may lie in another file, which is never read, any name passes.
declared-entity: [
    predefined-entity
    | copy entity name ";"
      if (any [select/case declared-directly entity  all [external?  not standalone?]  parameter-depth > 0])
]

; Each condition has a rule of its own, by whose name a report calls it.
parsed-entity:                [if ('unparsed <> definition: select/case entities entity)]
internal-entity:              [if (definition <> 'external)]
entity-without-recursion:     [if (not recursive?)]
entity-of-balanced-content:   [if (sound?)]
entity-fit-for-an-attribute:  [if (sound?)]
entity-of-whole-declarations: [if (sound?)]

reference: [
    built-in-reference
    | "&" commit ahead entity-name-and-semicolon ahead declared-entity parsed-entity
      (sound?: check-entity entity definition in-entity/content content-checks)
      entity-without-recursion entity-of-balanced-content thru ";"
]

attribute-reference: [
    built-in-reference
    | "&" commit ahead entity-name-and-semicolon ahead declared-entity parsed-entity internal-entity
      (sound?: check-entity entity definition in-entity/attribute-text attribute-checks)
      entity-without-recursion entity-fit-for-an-attribute thru ";"
]

;-- Comments, instructions and text

in-comment:     except "-"
in-instruction: except "?"
in-cdata:       except "]"
text:           except "<&]"

comment: ["<!--" commit any [some in-comment | not "--" "-"] "-->"]
cdata:   [mark-as nothing "<![CDATA[" commit any [some in-cdata | not "]]>" "]"] mark-as nothing "]]>"]
nothing: ""

xml-declaration-only-at-start: [not [case off "xml" not name-part]]

instruction: [
    "<?" commit ahead xml-declaration-only-at-start name
    opt [white-space any [some in-instruction | not "?>" "?"]] "?>"
]

;-- Elements

unquoted-text:      except "<&"
double-quoted-text: except {<&"^-^/^M}
single-quoted-text: except "<&'^-^/^M"

attribute-text: [any [some unquoted-text | attribute-reference]]

attribute-value: [
    {"} any [some double-quoted-text | mark-as expand attribute-reference | mark-as space white-space] {"}
    | "'" any [some single-quoted-text | mark-as expand attribute-reference | mark-as space white-space] "'"
]

unique-attribute-name: [
    copy key name if (list-number <> select/case attributes key) (put/case attributes key list-number)
]

attribute: [
    ahead name commit ahead unique-attribute-name
    mark-as member [mark-as with-at-sign name equals mark-as quoted attribute-value]
]

with-at-sign: func [name] [rejoin ["@" name]]

end-tag: ["</" commit tag gap ">"]

characters: [mark-as text any [some text | mark-as expand reference | cdata | not "]]>" "]"]]
content:    [characters any [[element | comment | instruction] characters]]

; An element. Its name is pushed on open-tags only if its content is more than plain text.
element: [
    mark-as member [
        "<" mark-as text copy tag name commit mark-as element [
            opt [ahead white-space (list-number: list-number + 1) any [spacing attribute]] gap [
                mark-as nothing "/>"
                | ">" [mark-as text any text ahead "</" | (append open-tags tag) content (tag: take/last open-tags)]
                  end-tag
            ]
        ]
    ]
]

;-- Declarations of elements and attributes

occurrence: charset "?*+"

particle: [[name | group] opt occurrence gap]
group:    ["(" commit gap particle [some ["|" commit gap particle] | any ["," commit gap particle]] ")"]
mixed:    ["(" gap "#PCDATA" commit gap [")" opt "*" | some ["|" commit gap name gap] ")*"]]

element-declaration: [
    "<!ELEMENT" commit spacing name spacing ["EMPTY" | "ANY" | mixed | group opt occurrence] gap ">"
]

one-of: func [rule] [compose/deep/only ["(" gap (rule) gap any ["|" commit gap (rule) gap] ")"]]

enumeration: one-of [some name-part]
notations:   one-of [name]

attribute-type: [
    "CDATA" | "ID" opt ["REF" opt "S"] | "ENTITY" | "ENTITIES" | "NMTOKEN" opt "S"
    | "NOTATION" spacing notations
    | enumeration
]

attribute-default: ["#REQUIRED" | "#IMPLIED" | opt ["#FIXED" spacing] ahead [attribute-value] literal]

attribute-list-declaration: [
    "<!ATTLIST" commit spacing name
    any [spacing name commit spacing attribute-type spacing attribute-default] gap ">"
]

;-- Declarations of entities and notations

ascii-letter: charset [#"A" - #"Z" #"a" - #"z"]

in-double: except {"}
in-single: except "'"
literal:   [{"} any in-double {"} | "'" any in-single "'"]

public-id-character: union ascii-letter charset " ^/^M0123456789!#$%()*+,-./:;=?@_"
public-id:           ["PUBLIC" spacing [{"} any [public-id-character | "'"] {"} | "'" any public-id-character "'"]]

external-id: [["SYSTEM" | public-id] spacing literal]

; In the internal subset, a parameter entity cannot be used within a declaration, so a value holds no percent sign.
double-quoted-value: except {%&"}
single-quoted-value: except "%&'"

; A character reference is replaced at once. One to an entity stays, and is checked when the value is used.
reference-in-value: [
    character-reference (append value to char! code)
    | copy piece ["&" commit ahead entity-name-and-semicolon thru ";"] (append value piece)
]

entity-value: [
    (value: copy "")
    {"} any [copy piece some double-quoted-value (append value piece) | reference-in-value] {"}
    | "'" any [copy piece some single-quoted-value (append value piece) | reference-in-value] "'"
]

; The first declaration of a name is the one that counts.
declare: func [table] [unless any [overridable?  select/case table entity] [put/case table entity value]]

notation-of-data: [spacing "NDATA" commit spacing name (value: 'unparsed)]

entity-declaration: [
    "<!ENTITY" commit spacing [
        "%" spacing copy entity name spacing [entity-value | external-id (value: 'external)] (declare parameters)
        | copy entity name spacing
          [entity-value | external-id (value: 'external) opt notation-of-data]
          (declare entities  if parameter-depth = 0 [put/case declared-directly entity true])
    ]
    gap ">"
]

notation-declaration: ["<!NOTATION" commit spacing name spacing [external-id | public-id] gap ">"]

;-- Lists of declarations

declared-parameter-entity: [
    copy entity name ";" if (any [definition: select/case parameters entity  not standalone?])
]

parameter-reference: [
    "%" commit ahead entity-name-and-semicolon ahead declared-parameter-entity (
        external?: true
        unless any [string? definition  standalone?] [overridable?: true]
        parameter-depth: parameter-depth + 1
        sound?: check-entity entity definition in-entity/declarations parameter-checks
        parameter-depth: parameter-depth - 1
    )
    entity-without-recursion entity-of-whole-declarations thru ";"
]

markup-declaration: [element-declaration | attribute-list-declaration | entity-declaration | notation-declaration]

declarations: [any [spacing | markup-declaration | parameter-reference | comment | instruction]]

;-- Replacement texts

; Tells whether a replacement text matches the rule for the place of its reference. The checks hold each name that is
; open or has passed, so a text is read once for each kind of place, however large its expansion would be.
check-entity: func [key replacement rule checks] [
    unless string? replacement [return true]
    switch select/case checks key [
        passed [return true]
        open   [recursive?: true  return false]
    ]
    put/case checks key 'open
    all [parse replacement [case on rule]  put/case checks key 'passed]
]

; Removes mark-as from a rule, so that code which uses the rule cannot reach the functions that the marks name.
without-marks: function [rule] [
    if block? rule [parse rule inner: [any [remove ['mark-as skip] | ahead block! into inner | skip]]]
    rule
]

; Makes an object of copies of the named rules, and of all the rules and sets that they use.
copy-rules: function [names] [
    copies:  copy []
    pending: copy names
    while [item: take/last pending] [
        if block? item [append pending item]
        rule: if all [word? item  value? item] [get item]
        if all [any [block? :rule  bitset? :rule]  not find copies to set-word! item] [
            repend copies [to set-word! item  without-marks copy/deep rule]
            append/only pending rule
        ]
    ]
    context copies
]

; Rules that code can reach are not compiled. So check-entity gets copies, and the document is read at full speed.
in-entity: copy-rules [content attribute-text declarations]

;-- The document

quoted: func [rule] [compose/only [{"} (rule) {"} | "'" (rule) "'"]]

encoding-part: union ascii-letter charset "0123456789._-"
encoding-name: [ascii-letter any encoding-part]

version:    quoted ["1." some digit]
encoding:   quoted encoding-name
standalone: quoted ["yes" (standalone?: true) | "no"]

xml-declaration: [
    "<?xml" white-space commit gap "version" equals version
    opt [spacing "encoding" equals encoding]
    opt [spacing "standalone" equals standalone]
    gap "?>"
]

; The header names this rule. It sees the first bytes of an input, which is then decoded as the name that it keeps.
encoding-in-declaration: [
    "<?xml" spacing "version" equals version spacing "encoding" equals ahead encoding skip keep encoding-name
]

; An entity that passed in a default value is checked again, since those that it names may have been declared after.
internal-subset: ["[" commit declarations "]" (clear attribute-checks)]

doctype: [
    "<!DOCTYPE" commit spacing name opt [spacing external-id (external?: true)] gap opt [internal-subset gap] ">"
]

miscellany: [any [spacing | comment | instruction]]

document: [
    (start-afresh) opt xml-declaration miscellany opt [doctype miscellany] mark-as map element miscellany end
]

main: [document]

;-- Reading references

refuse: func [key reason] [do make error! rejoin ["the entity " key " " reason]]

; Each reference in the document brings some room of its own, so that only growth out of all proportion is refused.
expand: func [reference] [
    room-to-expand: room-to-expand + 1000
    meaning-of copy/part next reference back tail reference
]

meaning-of: function [key /extern room-to-expand] [
    if find/match key "#x" [return to char! to integer! debase/base skip tail rejoin ["000000" skip key 2] -6 16]
    if find/match key "#" [return to char! to integer! next key]
    text: any [
        select/case/skip ["amp" "&" "lt" "<" "gt" ">" "quot" {"} "apos" "'"] key 2
        select/case expansions key
        put/case expansions key expansion-of key
    ]
    if negative? room-to-expand: room-to-expand - length? text [refuse key "expands to too much text"]
    text
]

expansion-of: function [key] [
    unless string? rest: select/case entities key [refuse key "is declared in another file, which is never read"]
    if find rest "<" [refuse key "holds markup, which has no path"]
    text: copy ""
    while [reference: find rest "&"] [
        append/part text rest reference
        rest: find/tail reference ";"
        append text meaning-of copy/part next reference back rest
    ]
    append text rest
]

;-- Writing

write-text: function [text old name] [
    text: replace/all replace/all replace/all copy text "&" "&amp;" "<" "&lt;" "^M" "&#13;"
    unless all [name  name/1 = #"@"] [return replace/all text ">" "&gt;"]
    mark: either old [old/1] [dbl-quote]
    replace/all text mark either mark = dbl-quote ["&quot;"] ["&apos;"]
    rejoin [form mark  replace/all replace/all text "^-" "&#9;" "^/" "&#10;"  mark]
]

write-content: func [source old name] [either old = "/>" [rejoin [">" source "</" name ">"]] [source]]
write-member:  func [names source between] [rejoin [next names/1  any [between "="]  source]]

write-element: func [names source] [
    case [
        single? names         [rejoin ["<" names/1 ">" source "</" names/1 ">"]]
        #"@" <> first names/2 [write-element copy/part names 1 write-element next names source]
        true                  [rejoin ["<" names/1 " " write-member next names source none "/>"]]
    ]
]
