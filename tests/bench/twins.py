"""The awkward twins of the rows: the same job on input that is saved, written or delivered otherwise.

A twin's name is its row's, a slash, and what is awkward about it.
"""

from dataclasses import replace

import rows
from rows import Row

# Twins that differ only in the form of the input. inputs.FORMS has each but the pipe.
FORMS_OF_ROWS = {
    "literal": "crlf short long pipe gz",
    "words": "crlf short long",
    "regex": "crlf long",
    "strings": "short pipe",
    "addresses": "long pipe gz",
    "replace": "crlf short long pipe",
    "redact": "crlf",
    "dates": "crlf cyrillic",
    "start-up": "crlf",
    "field": "crlf pipe gz",
    "field-name": "crlf",
    "fields": "pipe",
    "filter": "cyrillic",
    "sum": "crlf",
    "short-sum": "pipe",
    "tally": "gz",
    "json": "crlf long pipe",
    "member": "cyrillic pipe",
    "xml": "crlf cyrillic",
    "access-log": "pipe",
    "csv": "gz",
    "csv-tsv": "crlf cyrillic pipe",
    "csv-jsonl": "cyrillic",
    "csv-bars": "crlf",
    "tree": "long",
    "interpreter": "crlf",
    "log-groups": "gz",
    "csv-groups": "crlf cyrillic",
    "jsonl-filter": "crlf cyrillic",
    "many-groups": "pipe",
    "sort": "cyrillic",
}


def in_form(row: Row, form: str) -> Row:
    twin = replace(row, name=f"{row.name}/{form}")
    if form != "pipe":
        return replace(twin, input=f"{row.input}+{form}")
    return replace(twin, is_piped=True).without("PEGTL")  # whose program maps its input


def finding_nothing(row: Row) -> Row:
    return replace(row, terms=replace(row.terms, may_find_nothing=True))


OTHER_SEARCHES = [
    rows.count_literal("literal/many", "english", "the"),
    finding_nothing(rows.count_literal("literal/none", "english", "Quixotism")),
    rows.count_literal("literal/phrase", "english", "of or pertaining to"),
    rows.count_literal("literal/russian", "world", "область"),
    rows.count_literal("literal/japanese", "world", "共和国"),
    rows.count_words("words/many", "english", "the and with from that which this have"),
    rows.count_words("words/russian", "world", "остров республика северный южный округ берег новая святой"),
    rows.count_regex("regex/words", "english", r"[a-z]+ [a-z]+ [a-z]+ [a-z]+ [a-z]+ [a-z]+ [a-z]+ [a-z]+"),
    rows.count_regex("regex/suffix", "english", r"[a-z]+ing [a-z]+ly"),
    rows.count_regex("regex/log", "log", r"(GET|PUT) .*[0-9]{5}.* 50[0-9] "),
    rows.extract("addresses/times", "log", '2 digit ":" 2 digit ":" 2 digit " "', "[0-9]{2}:[0-9]{2}:[0-9]{2} "),
    rows.extract("addresses/years", "english", '"1" 3 digit', "1[0-9]{3}"),
    finding_nothing(rows.extract("addresses/none", "diary", rows.ADDRESS_RULE, rows.ADDRESS_PATTERN)),
    rows.find_files("headers/many", "include"),
    finding_nothing(rows.find_files("headers/none", "Quixotism")),
    rows.replace_literal("replace/many", "english", "e", "E"),
    finding_nothing(rows.replace_literal("replace/none", "english", "Quixotism", "folly")),
    rows.replace_literal("replace/greek", "world", "Νήσοι", "Νησιά"),
    rows.redact("redact/many", "log", "some digit", "[0-9]+"),
    rows.print_field("field/short", "sales", 'thru " " keep to " " to end', 2),
]


def all_twins(of: dict[str, Row]) -> dict[str, Row]:
    """In the order of their rows."""
    twins = [in_form(of[name], form) for name, forms in FORMS_OF_ROWS.items() for form in forms.split()]
    order = list(of)
    ordered = sorted(twins + OTHER_SEARCHES, key=lambda twin: order.index(row_of(twin.name)))
    return {twin.name: twin for twin in ordered}


def row_of(name: str) -> str:
    return name.partition("/")[0]
