// `load-csv` and `to-csv`, with the values that Red's codec gives and takes.
#include "engine/eval/library/library.hpp"

namespace parse {
namespace {

constexpr std::string_view load_csv_source = R"red(
    ; A to Z, then AA, as in a spreadsheet.
    column-name: func [place] [
        append either place > 26 [column-name to integer! place - 1 / 26] [copy ""] #"A" + (place - 1 // 26)
    ]
    unwrap: func [field mark] [
        trim/head/tail field
        if all [1 < length? field mark = first field mark = last field] [take field take/last field]
        field
    ]
    ; None if a quoted field is malformed.
    rows-of: func [text separator mark trims /local rows row field line-break cell] [
        rows: copy []
        line-break: [crlf | lf | cr]
        cell: [
            [
                mark copy field [to mark any [mark mark to mark]] mark
                (replace/all/case field rejoin ["" mark mark] mark)
                | not mark copy field to [separator | line-break | end]
            ]
            (append row either trims [unwrap field mark] [field])
        ]
        if parse/case text [
            any [
                not end (append/only rows row: copy []) cell any [separator cell]
                [any line-break end | line-break]
            ]
        ] [rows]
    ]

    func [
        data [string!] /with delimiter [char! string!] /header /as-columns /as-records /flat /trim /quote mark [char!]
        /local rows names result
    ] [
        if any [all [as-columns as-records] all [flat any [header as-columns as-records]]] [
            return make error! "these refinements of load-csv exclude each other"
        ]
        if "" = delimiter [return make error! "the delimiter is empty"]
        unless rows: rows-of data any [delimiter comma] any [mark dbl-quote] trim [
            return make error! "a quoted CSV field is not closed where it ends"
        ]
        foreach row rows [if (length? row) <> length? rows/1 [return make error! "the CSV rows differ in length"]]
        unless any [header as-columns as-records] [return either flat [collect [foreach row rows [keep row]]] [rows]]

        if all [header 2 > length? rows] [return make error! "the CSV text has no rows after its header"]
        names: either header [take rows] [collect [repeat place any [length? rows/1 0] [keep column-name place]]]
        either as-records [
            collect [
                foreach row rows [
                    keep result: make map! []
                    repeat place length? names [put/case result names/:place row/:place]
                ]
            ]
        ] [
            result: make map! []
            repeat place length? names [put/case result names/:place collect [foreach row rows [keep row/:place]]]
            result
        ]
    ]
)red";

constexpr std::string_view to_csv_source = R"red(
    has-keys?: func [value] [any [map? :value object? :value]]
    rows-of-columns: func [columns /local lengths] [
        lengths: unique collect [foreach column values-of columns [keep length? column]]
        unless 1 < length? lengths [
            collect [
                keep/only words-of columns
                repeat place any [lengths/1 0] [
                    keep/only collect [foreach column values-of columns [keep/only pick column place]]
                ]
            ]
        ]
    ]
    rows-of-records: func [records /local names] [
        names: unique/case collect [foreach record records [keep words-of record]]
        collect [
            keep/only names
            foreach record records [
                keep/only collect [foreach name names [keep/only any [select/case record name ""]]]
            ]
        ]
    ]
    rows-of-size: func [values size] [
        collect [until [keep/only copy/part values size  tail? values: skip values max 1 size]]
    ]

    func [
        data [block! map! object!] /with delimiter [char! string!] /skip size [integer!] /quote mark [char!]
        /local rows special out field
    ] [
        delimiter: any [delimiter comma]
        mark: any [mark dbl-quote]
        rows: case [
            has-keys? data [rows-of-columns data]
            empty? data [data]
            skip [rows-of-size data size]
            has-keys? :data/1 [rows-of-records data]
            block? :data/1 [data]
            true [reduce [data]]
        ]
        unless rows [return make error! "the CSV columns differ in length"]
        special: charset rejoin [" ^/^M" mark delimiter]
        out: copy ""
        foreach row rows [
            if (length? row) <> length? rows/1 [return make error! "the CSV rows differ in length"]
            repeat place length? row [
                if place > 1 [append out delimiter]
                field: form pick row place
                append out either find field special [
                    rejoin ["" mark replace/all/case field mark rejoin ["" mark mark] mark]
                ] [field]
            ]
            append out newline
        ]
        out
    ]
)red";

constexpr LibraryWord csv_word_table[] = {{"load-csv", load_csv_source}, {"to-csv", to_csv_source}};

}  // namespace

std::span<const LibraryWord> csv_words() { return csv_word_table; }

}  // namespace parse
