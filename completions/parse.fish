# Completions of parse for fish. Written by: parse --generate fish

function __parse_grammars
    printf '%s\n' access-log addresses arithmetic csv dates delimited domains ini json json.lingukit jsonl lingukit numbers png syslog tar tsv url uuid xml
    for folder in $PARSE_PATH
        for file in $folder/*.red $folder/*.lingukit $folder/*.grammar
            string replace -r '.*/(.*)\.[^.]*$' '$1' -- $file
        end
    end
end

complete -c parse -s e -l expression -x -d "the rules; every operand is then a file"
complete -c parse -s f -l file -r -F -d "load a grammar file"
complete -c parse -s g -l grammar -x -a '(__parse_grammars)' -d "load a bundled grammar (see --list)"
complete -c parse -s r -l rule -x -d "start at this rule instead of main"
complete -c parse -l arg -x -d "set a word to a string"
complete -c parse -l begin -x -d "run code before the first input"
complete -c parse -l end -x -d "run code after the last input"
complete -c parse -l do -x -d "run code instead of matching input"
complete -c parse -l script -r -F -d "run a file of code"
complete -c parse -l allow-read -d "let code read files"
complete -c parse -s l -l lines -d "match each line"
complete -c parse -s z -l null-data -d "match each record that ends in NUL"
complete -c parse -s a -l all -d "find matches anywhere (-la: within lines)"
complete -c parse -s s -l case -d "be exact about case"
complete -c parse -s v -l invert-match -d "select the lines that do not match"
complete -c parse -l strict -d "report each line that does not match"
complete -c parse -l part -x -d "match only the first N elements"
complete -c parse -s b -l binary -d "read bytes"
complete -c parse -l block -d "read Red values"
complete -c parse -l encoding -x -d "read text in this encoding"
complete -c parse -l newlines -x -a 'auto raw' -d "auto, or raw to leave CR as it is"
complete -c parse -l decompress -d "decompress binary input too"
complete -c parse -s o -l format -x -a 'red lines raw json jsonl csv tsv' -d "red, lines, raw, json, jsonl, csv or tsv"
complete -c parse -l print -x -a 'none logic match collect input fields tree' -d "none, logic, match, collect, input, fields or tree"
complete -c parse -s q -l quiet -d "print no result and no mismatch"
complete -c parse -s c -l count -d "count matching lines, or matches"
complete -c parse -s n -l line-number -d "add line numbers"
complete -c parse -s H -l with-filename -d "add file names"
complete -c parse -l no-filename -d "leave file names out"
complete -c parse -l header -d "take names from each file's first row"
complete -c parse -l no-formula-guard -d "write CSV cells that look like formulas as is"
complete -c parse -l color -x -a 'auto always never' -d "auto, always or never"
complete -c parse -s i -l in-place -d "replace each file by its modified input"
complete -c parse -l backup -x -d "with -i, keep the old file"
complete -c parse -l diff -d "print the edits as a unified diff"
complete -c parse -s j -l threads -x -d "use N threads (default: every core)"
complete -c parse -l max-depth -x -d "limit nesting (default: 100000)"
complete -c parse -l max-memory -x -d "limit memory, as in 500M (default: half)"
complete -c parse -l engine -x -a 'auto native interpreter reference' -d "auto, native, interpreter or reference"
complete -c parse -l explain -d "show the matcher and the optimised rules"
complete -c parse -l trace -d "trace matching on standard error"
complete -c parse -l verbose -d "log what is detected and chosen"
complete -c parse -l list -d "list the bundled grammars and patterns"
complete -c parse -l show -x -a '(__parse_grammars)' -d "print the source of one"
complete -c parse -l generate -x -a 'bash zsh fish man' -d "print completions for bash, zsh or fish"
complete -c parse -s h -l help -d "print this help"
complete -c parse -s V -l version -d "print the version"
