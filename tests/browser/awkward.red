Red [title: "Every kind of shape, with text that is hard to fit"]

; <b>Markup</b> & "quotes" in a caption, 漢字 and 🙂 too.
main: [scripts markup controls long nested frames counts edits 名前 opt main]

scripts:  ["漢字かなカナ한글" | "🙂👩‍👩‍👧🇳🇱" | "é̂ñ" | "שלום" | "مرحبا" | "WWWWWWWW" | "iiiiiiii" | "   " | ""]
markup:   ["</svg><script>alert(1)</script>" | "]]>" | "&amp;" | <a href="x;y"> | "<!--"] ; beside
controls: ["^@^[^-^/" | "^(202E)abc" | "^(FFFE)^(FFFF)" | #{FF00}]
名前:     [some letter regex {[<&>]+\d} one-of "<&>"]

long: [
    "a literal that goes on for much longer than any box should be wide, and then for some more"
    (print ["code that goes on for much longer than any box should be wide" 1 + 2 * 3])
    a-name-that-goes-on-for-much-longer-than-any-box-should-be-wide-and-more
]
a-name-that-goes-on-for-much-longer-than-any-box-should-be-wide-and-more: []

nested: [
    "before" any [
        "one" "two" "three" "four" "five" "six" "seven" "eight" "nine" "ten" "eleven" "twelve" "thirteen"
        | copy text some ["one" "two" "three" "four" "five" "six" "seven" "eight" "nine" "ten" "eleven" "twelve"]
        | none
        |
    ] "after"
]

frames: [not ahead "x" to [] thru end within [to ","] [some digit] collect [keep pick skip keep (1)] case on "X"]
counts: [1000000 2000000 "x" 0 3 digit 0 "y" (n: 2) n skip while none opt opt none some some []]
edits:  [start: change some digit "#" remove blank insert "," change start (1) :start]
