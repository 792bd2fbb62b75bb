// Fills a script for each shell with the options, their choices and the names of the bundled grammars.
#include "cli/options/completions.hpp"

#include "cli/options/table.hpp"
#include "cli/text/text.hpp"
#include "grammars/embedded.hpp"

namespace parse::cli {
namespace {

constexpr std::string_view bash_script = R"script(# Completions of parse for bash. Written by: parse --generate bash

_parse_grammars() {
  local folder file folders
  printf '%s\n' @GRAMMARS@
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
  [[ $previous =~ ^-[@FLAGS@]+(.)$ ]] && previous=-${BASH_REMATCH[1]}

  COMPREPLY=()
  case $previous in
@VALUES@    *)
      [[ $current == -* ]] || return 0
      words='@OPTIONS@'
      ;;
  esac
  compopt +o default 2> /dev/null
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _parse parse
)script";

constexpr std::string_view zsh_script = R"script(#compdef parse
# Completions of parse for zsh. Written by: parse --generate zsh

_parse_grammars() {
  local -a names=(@GRAMMARS@)
  local folder
  for folder in ${(s.:.)PARSE_PATH}; do
    names+=($folder/*.(red|lingukit|grammar)(N:t:r))
  done
  compadd "$@" -a names
}

_parse() {
  _arguments -s -S \
@OPTIONS@    '*:file:_files'
}

# The file is either loaded from fpath as the function itself, or sourced.
if [[ $funcstack[1] == _parse ]]; then
  _parse "$@"
else
  compdef _parse parse
fi
)script";

constexpr std::string_view fish_script = R"script(# Completions of parse for fish. Written by: parse --generate fish

function __parse_grammars
    printf '%s\n' @GRAMMARS@
    for folder in $PARSE_PATH
        for file in $folder/*.red $folder/*.lingukit $folder/*.grammar
            string replace -r '.*/(.*)\.[^.]*$' '$1' -- $file
        end
    end
end

@OPTIONS@)script";

std::string fill(std::string script, std::string_view hole, std::string_view text) {
  return script.replace(script.find(hole), hole.size(), text);
}

std::string with_grammar_names(std::string_view script) {
  std::vector<std::string_view> names;
  for (const EmbeddedGrammar& grammar : embedded_grammars()) names.push_back(grammar.name);
  return fill(std::string(script), "@GRAMMARS@", join_with(names, " "));
}

std::vector<std::string> spellings(const Option& option) {
  if (option.letter == 0) return {option.flag()};
  return {concat('-', option.letter), option.flag()};
}

std::string bash_action(const Option& option) {
  switch (option.completion) {
    case Completion::files: return "return 0";
    case Completion::grammars: return "words=$(_parse_grammars)";
    case Completion::nothing: break;
  }
  return concat("words='", option.choices, '\'');
}

std::string zsh_action(const Option& option) {
  switch (option.completion) {
    case Completion::files: return "_files";
    case Completion::grammars: return "_parse_grammars";
    case Completion::nothing: break;
  }
  return option.choices.empty() ? " " : concat('(', option.choices, ')');
}

std::string fish_action(const Option& option) {
  switch (option.completion) {
    case Completion::files: return " -r -F";
    case Completion::grammars: return " -x -a '(__parse_grammars)'";
    case Completion::nothing: break;
  }
  if (option.values.empty()) return "";
  return option.choices.empty() ? " -x" : concat(" -x -a '", option.choices, '\'');
}

std::string zsh_specification(const Option& option) {
  const bool valued = !option.values.empty();
  const std::string long_form = option.flag() + (valued ? "=" : "");
  std::string text = option.letter == 0 ? long_form : concat("{-", option.letter, valued ? "+," : ",", long_form, '}');
  text = concat("'*'", text, "\"[", option.summary, ']');
  for (const std::string_view value : split_at(option.values, ' ')) text += concat(':', value, ':', zsh_action(option));
  return text + '"';
}

}  // namespace

std::string bash_completions() {
  std::string flags;
  std::string values;
  std::vector<std::string> names;
  for (const Option* option : all_options()) {
    names.push_back(join_with(spellings(*option), " "));
    if (!option->values.empty()) {
      values += concat("    ", join_with(spellings(*option), " | "), ") ", bash_action(*option), " ;;\n");
    } else if (option->letter != 0) {
      flags += option->letter;
    }
  }
  const std::string script = fill(fill(with_grammar_names(bash_script), "@FLAGS@", flags), "@VALUES@", values);
  return fill(script, "@OPTIONS@", join_with(names, "\n        "));
}

std::string zsh_completions() {
  std::string lines;
  for (const Option* option : all_options()) lines += concat("    ", zsh_specification(*option), " \\\n");
  return fill(with_grammar_names(zsh_script), "@OPTIONS@", lines);
}

std::string fish_completions() {
  std::string lines;
  for (const Option* option : all_options()) {
    const std::string letter = option->letter != 0 ? concat(" -s ", option->letter) : "";
    lines += concat("complete -c parse", letter, " -l ", option->name, fish_action(*option), " -d \"", option->summary,
                    "\"\n");
  }
  return fill(with_grammar_names(fish_script), "@OPTIONS@", lines);
}

}  // namespace parse::cli
