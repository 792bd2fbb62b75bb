// Feeds the option table to CLI11. Nothing else includes that library.
#include "cli/options/command_line.hpp"

// clang-format off
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
// clang-format on

#include "cli/options/file_kinds.hpp"
#include "cli/options/table.hpp"
#include "cli/text/text.hpp"

namespace parse::cli {
namespace {

using ArgumentList = std::vector<std::string>;

bool may_name(std::string_view argument, const Option& option) {
  if (argument.starts_with("--")) return argument.substr(2).starts_with(option.name);
  return argument.starts_with('-') && option.letter != 0 && argument.find(option.letter) != std::string_view::npos;
}

bool holds(const ArgumentList& list, const std::string& text) {
  return std::find(list.begin(), list.end(), text) != list.end();
}

// Rules such as "-1" or "- x" are operands even without "--".
bool looks_like_option(std::string_view argument) {
  const std::size_t dashes = argument.find_first_not_of('-');
  return (dashes == 1 || dashes == 2) && std::isalpha(static_cast<unsigned char>(argument[dashes])) != 0;
}

// Options of grep and sed that have other names here.
constexpr std::pair<std::string_view, std::string_view> foreign_options[] = {
    {"-P", "for a regular expression, use -E"},
    {"-x", "to match whole lines, use -l"},
    {"-.", "to keep the old file, use --backup SUFFIX"},
    {"--ignore-case", "literals ignore case already, and an expression does after (?i)"},
    {"--only-matching", "to print only the matches, use -a"},
};

// The command with -R for -r, and with -E before a first operand that is no rule in quotes.
std::string as_recursive(ArgumentList words) {
  const auto operand = std::ranges::find_if(words, [](const std::string& word) { return !word.starts_with('-'); });
  const bool is_text = operand != words.end() && operand->find('"') == std::string::npos;
  bool has_regex = false;
  for (std::string& word : std::span(words.begin(), operand)) {
    if (!is_bundle(word)) continue;
    std::ranges::replace(word, 'r', 'R');
    if (is_text) std::ranges::replace(word, 'l', 'N');
    has_regex = word.ends_with('E');
  }
  if (is_text && !has_regex) words.insert(operand, "-E");
  return parse_command(words);
}

[[noreturn]] void reject_unknown(const std::string& argument) {
  const std::string name = argument.substr(0, argument.starts_with("--") ? argument.find('=') : 2);
  for (const auto& [foreign, advice] : foreign_options) {
    if (name == foreign) throw UsageError(concat("unknown option ", name, "; ", advice));
  }
  for (const Option* option : all_options()) {
    if (name.size() > 3 && (option->flag().starts_with(name) || name.starts_with(option->flag()))) {
      throw UsageError(concat("unknown option ", name, "; did you mean ", option->flag(), "?"));
    }
  }
  throw UsageError(concat("unknown option ", name, "; see parse --help"));
}

class CommandLine {
 public:
  explicit CommandLine(const ArgumentList& arguments) : arguments_(arguments) {
    // Operands are taken as extras, since a positional option would split "[a, b]" into a list.
    app_.allow_extras();
    app_.set_help_flag();
    // CLI11 compares each new option with all the others, which for the whole table costs a third of a short run.
    for (const Option* option : all_options()) {
      const auto names_it = [&](const std::string& argument) { return may_name(argument, *option); };
      if (std::any_of(arguments.begin(), arguments.end(), names_it)) declare(*option);
    }
  }

  Options read() {
    ArgumentList reversed(most_values, padding_);
    reversed.insert(reversed.end(), arguments_.rbegin(), arguments_.rend());
    app_.parse(std::move(reversed));
    take_operands();
    return std::move(options_);
  }

 private:
  static constexpr std::size_t most_values = 2;

  void declare(const Option& option) {
    const std::string names = option.letter != 0 ? concat('-', option.letter, ',', option.flag()) : option.flag();
    const std::size_t count = split_at(option.values, ' ').size();
    const auto take_results = [this, &option, count](const CLI::results_t& results) {
      if (count == 0 && results.back() != "true") throw UsageError(option.flag() + " takes no value");
      take({option, std::span(results).last(count)});
      return true;
    };
    CLI::Option* declared = app_.add_option(names, take_results);
    declared->type_size(static_cast<int>(count))->expected(count == 0 ? 0 : 1)->take_all()->trigger_on_parse();
  }

  void take(const Given& given) {
    const Option& option = given.option;
    if (!given.values.empty() && (given.values.back() == padding_ || follows_bare_equals(given))) {
      const std::string name =
          option.letter != 0 ? concat('-', option.letter, " (", option.flag(), ')') : option.flag();
      throw UsageError(concat(name, " needs ", option.values));
    }
    if (option.letter == 'E') reject_attached_regex(given.text());
    if (option.letter == 'o' && given.text().ends_with('E'))
      throw UsageError("-o names a format; to print only the matches, use -aE RE");
    if (!option.choices.empty()) given.choice();
    option.apply(options_, given);
    if (lists_uses_) options_.uses.push_back({option.letter, option.name, {given.values.begin(), given.values.end()}});
  }

  // As in grep's -Ew, where the user surely meant another option.
  void reject_attached_regex(const std::string& value) const {
    const auto stands_apart = [&](const std::string& option, const std::string& next) {
      return next == value && (option == "--regex" || (option.starts_with('-') && option.ends_with('E')));
    };
    if (std::ranges::adjacent_find(arguments_, stands_apart) != arguments_.end()) return;
    for (const std::string& argument : arguments_) {
      if (!is_bundle(argument) || !argument.ends_with('E' + value)) continue;
      const std::string head = argument.substr(0, argument.size() - value.size() - 1);
      if (value == "o") throw UsageError("to print only the matches, use -aE RE");
      const auto is_flag = [](char letter) {
        return std::ranges::any_of(
            all_options(), [&](const Option* option) { return option->letter == letter && option->values.empty(); });
      };
      throw UsageError(concat(
          "the expression of -E is an argument of its own; write ",
          std::ranges::all_of(value, is_flag) ? concat(head, value, "E RE") : concat(head, "E ", shell_word(value))));
    }
  }

  // After "--backup=", CLI11 would take the next argument, which is surely something else.
  bool follows_bare_equals(const Given& given) const {
    const std::string pair[] = {given.option.flag() + "=", given.text()};
    return std::search(arguments_.begin(), arguments_.end(), std::begin(pair), std::end(pair)) != arguments_.end();
  }

  void take_operands() {
    bool options_ended = false;
    for (std::string& extra : app_.remaining()) {
      if (extra == padding_) continue;
      if (!options_ended && extra.starts_with('-')) {
        // What is left of a bundle such as -l2 is no argument of its own.
        if (looks_like_option(extra) || !holds(arguments_, extra)) reject_unknown(extra);
        options_ended = extra == "--";
        if (options_ended) continue;
      }
      options_.files.push_back(std::move(extra));
    }
  }

  // No argument can hold NUL. An option that lacks a value takes this instead, and so is known by name.
  const std::string padding_ = std::string(1, '\0');
  const ArgumentList& arguments_;
  const bool lists_uses_ = holds(arguments_, "--live");
  CLI::App app_;
  Options options_;
};

void take_rules_operand(Options& options) {
  if (options.files.empty()) throw UsageError("no rules given; usage: parse [OPTIONS] RULES [FILE...], or see --help");
  const bool is_file = options.action == Action::diagram && is_grammar_file(options.files.front());
  options.sources.push_back(
      {is_file ? SourceOption::Kind::file : SourceOption::Kind::text, std::move(options.files.front())});
  options.files.erase(options.files.begin());
}

}  // namespace

Options read_command_line(const ArgumentList& arguments) {
  Options options = CommandLine(arguments).read();
  options.arguments = arguments;
  if (options.action != Action::match && options.action != Action::diagram) return options;
  if (!options.programs.empty() && options.action == Action::match) {
    options.action = Action::evaluate;
    return options;
  }
  const auto is_grammar = [](const SourceOption& source) { return source.kind != SourceOption::Kind::text; };
  if (options.rule && std::ranges::none_of(options.sources, is_grammar)) {
    throw UsageError("-r needs a grammar from -f or -g; to search folders, use -R: " + as_recursive(arguments));
  }
  if (!options.has_rules() && !options.query.is_given()) take_rules_operand(options);
  if (options.action == Action::diagram) return options;
  if (!options.has_rules() && !options.query.separator) choose_grammar_by_name(options);
  include_by_grammar(options);
  if (options.files.empty() && !options.recursive) options.files.emplace_back(standard_input_operand);
  return options;
}

}  // namespace parse::cli
