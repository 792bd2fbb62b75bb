// `load-json` and `to-json`, with the values that Red's codec gives and takes.
#include "engine/eval/library/library.hpp"

namespace parse {
namespace {

constexpr std::string_view load_json_source = R"red(
    gap: charset " ^-^/^M"
    plain: charset [not {"\} 0 - 31]
    angles: charset "<>"
    escaped: charset {"\/bfnrt}
    escapes: #[#"b" #"^H" #"f" #"^L" #"n" #"^/" #"r" #"^M" #"t" #"^-"]
    open: text: code: high: reached: none

    add-value: func [value] [append/only last open value]
    as-key: func [name /local word] [
        either all [not find name angles  word: attempt [to word! name]  name == form word] [word] [name]
    ]

    code-unit: ["\u" copy code 4 hex-digit (code: to integer! debase/base code 16)]
    code-point: [
        code-unit [
            if (any [code < D800h code > DFFFh])
            | if (code < DC00h) (high: code - D800h) code-unit if (all [code >= DC00h code <= DFFFh])
              (code: high * 400h + code - DC00h + 010000h)
        ]
    ]
    quoted: [
        dbl-quote (text: copy "") any [
            copy code some plain (append text code)
            | code-point (append text to char! code)
            | "\" set code escaped (append text any [select escapes code code])
        ] dbl-quote
    ]
    numeral: [opt "-" ["0" | some digit] opt ["." some digit] opt [["e" | "E"] opt ["+" | "-"] some digit]]
    member: [any gap reached: quoted (add-value as-key text) any gap ":" element]
    element: [
        any gap reached: [
            quoted (add-value text)
            | copy text numeral (add-value load text)
            | "true" (add-value true) | "false" (add-value false) | "null" (add-value none)
            | "[" (append/only open copy []) [any gap "]" | element any ["," element] "]"] (add-value take/last open)
            | "{" (append/only open copy []) [any gap "}" | member any ["," member] "}"]
              (add-value make map! take/last open)
        ] any gap reached:
    ]

    func [input [string!]] [
        open: reduce [copy []]
        either parse/case input element [first take open] [
            make error! rejoin ["invalid JSON at character " 1 + offset? input reached]
        ]
    ]
)red";

constexpr std::string_view to_json_source = R"red(
    out: step: plain: piece: none
    any-plain: charset [not {"\} 0 - 31]
    ascii-plain: intersect any-plain charset [0 - 127]
    escapes: #[#"^"" {\"} #"\" "\\" #"^H" "\b" #"^L" "\f" #"^/" "\n" #"^M" "\r" #"^-" "\t"]

    code-units: func [code] [
        either code < 010000h [append copy "\u" to-hex/size code 4] [
            append code-units code - 010000h >> 10 + D800h code-units code and 03FFh + DC00h
        ]
    ]
    put-text: func [text] [
        append out dbl-quote
        parse/case text [
            any [
                copy piece some plain (append out piece)
                | set piece skip (append out any [select escapes piece code-units to integer! piece])
            ]
        ]
        append out dbl-quote
    ]
    start-line: func [depth] [if step [append/dup append out newline step depth]]
    put-items: func [items owner brackets depth] [
        append out first brackets
        forall items [
            unless head? items [append out comma]
            start-line depth + 1
            if owner [
                put-text either any [any-word? :items/1 string? :items/1] [form :items/1] [mold :items/1]
                append out either step [": "] [":"]
            ]
            put-value either owner [select/case owner :items/1] [:items/1] depth + 1
        ]
        unless empty? items [start-line depth]
        append out last brackets
    ]
    put-value: func [value [any-type!] depth] [
        case [
            none? :value [append out "null"]
            any [logic? :value integer? :value] [append out form value]
            number? :value [value: form to float! value  append out either find value "#" ["null"] [value]]
            any-string? :value [put-text form value]
            any-block? :value [put-items to block! value none "[]" depth]
            any [map? :value object? :value] [put-items words-of value value "{}" depth]
            true [put-text mold :value]
        ]
    ]

    func [data /pretty indent [string!] /ascii] [
        out: copy ""
        step: indent
        plain: either ascii [ascii-plain] [any-plain]
        put-value :data 0
        out
    ]
)red";

constexpr LibraryWord json_word_table[] = {{"load-json", load_json_source}, {"to-json", to_json_source}};

}  // namespace

std::span<const LibraryWord> json_words() { return json_word_table; }

}  // namespace parse
