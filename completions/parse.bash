# Completions of parse for bash. Written by: parse --generate bash

_parse_grammars() {
  local folder file folders
  printf '%s\n' access-log addresses arithmetic csv dates delimited domains elf ini json json.lingukit jsonl lingukit logfmt msgpack numbers png syslog tar toml tsv url uuid wav xml zip
  IFS=: read -ra folders <<< "${PARSE_PATH-}"
  for folder in "${folders[@]}"; do
    for file in "$folder"/*.red "$folder"/*.lingukit "$folder"/*.grammar; do
      [[ -f $file ]] && file=${file##*/} && printf '%s\n' "${file%.*}"
    done
  done
}

_parse() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words
  # Bash makes three words of --name=value.
  if [[ $current == = ]]; then
    current=
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  # In a bundle such as -lo, the last letter takes the value.
  [[ $previous =~ ^-[lzapwsvRbqcNLnHihV]+(.)$ ]] && previous=-${BASH_REMATCH[1]}

  COMPREPLY=()
  case $previous in
    -e | --expression) words='' ;;
    -f | --file) return 0 ;;
    -g | --grammar) words=$(_parse_grammars) ;;
    -E | --regex) words='' ;;
    --strings) return 0 ;;
    -r | --rule) words='' ;;
    --arg) words='' ;;
    --begin) words='' ;;
    --end) words='' ;;
    --do) words='' ;;
    --script) return 0 ;;
    --starts) words='' ;;
    --nth) words='' ;;
    -m | --max-count) words='' ;;
    --part) words='' ;;
    -F | --fields) words='' ;;
    -W | --where) words='' ;;
    -u | --unique) words='' ;;
    -S | --select) words='' ;;
    -G | --group-by) words='' ;;
    -T | --totals) words='' ;;
    --sort) words='' ;;
    --top) words='' ;;
    --get) words='' ;;
    --set) words='' ;;
    --put) words='' ;;
    --delete) words='' ;;
    --include) words='' ;;
    --exclude) words='' ;;
    --encoding) words='' ;;
    --newlines) words='auto raw' ;;
    -o | --format) words='red lines raw json jsonl csv tsv table chart' ;;
    --print) words='none logic match collect input fields tree' ;;
    -A | --after-context) words='' ;;
    -B | --before-context) words='' ;;
    -C | --context) words='' ;;
    --color) words='auto always never' ;;
    -t | --replace) words='' ;;
    --backup) words='' ;;
    -j | --threads) words='' ;;
    --max-depth) words='' ;;
    --max-memory) words='' ;;
    --engine) words='auto native interpreter reference' ;;
    --show) words=$(_parse_grammars) ;;
    --generate) words='bash zsh fish man' ;;
    *)
      [[ $current == -* ]] || return 0
      words='-e --expression
        -f --file
        -g --grammar
        -E --regex
        --strings
        -r --rule
        --arg
        --begin
        --end
        --do
        --script
        --allow-read
        -l --lines
        -z --null-data
        --paragraphs
        --starts
        -a --all
        -p --prefix
        -w --word
        --nth
        -m --max-count
        -s --case
        -v --invert-match
        --strict
        --part
        -F --fields
        -W --where
        -u --unique
        -S --select
        -G --group-by
        -T --totals
        --sort
        --top
        --get
        --set
        --put
        --delete
        -R --recursive
        --include
        --exclude
        --hidden
        --no-ignore
        -b --binary
        --block
        --encoding
        --newlines
        --decompress
        -o --format
        --print
        -q --quiet
        -c --count
        -N --files-with-matches
        -L --files-without-match
        -A --after-context
        -B --before-context
        -C --context
        -n --line-number
        -H --with-filename
        --no-filename
        --header
        --no-formula-guard
        --color
        -t --replace
        -i --in-place
        --backup
        --diff
        --live
        --annotate
        --diagram
        --test
        -j --threads
        --max-depth
        --max-memory
        --engine
        --explain
        --trace
        --verbose
        --list
        --show
        --generate
        -h --usage
        --help
        -V --version'
      ;;
  esac
  compopt +o default 2> /dev/null
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _parse parse
