#include "cli/live/vocabulary.hpp"

#include "cli/run/begin_program.hpp"
#include "cli/text/text.hpp"
#include "engine/eval/spelling.hpp"
#include "engine/rules/keywords.hpp"
#include "engine/value/binary_number.hpp"
#include "engine/value/mold.hpp"
#include "grammars/embedded.hpp"

namespace parse::cli::live {
namespace {

// It follows the keyword.
std::string_view keyword_help(Keyword keyword) {
  switch (keyword) {
    case Keyword::bar: return ": if the rules before it fail, try those after it";
    case Keyword::skip: return ": any one character, byte or value";
    case Keyword::none: return ": always matches, and takes nothing";
    case Keyword::end: return ": the end of the input or line";
    case Keyword::quote: return " VALUE: that value, taken literally";
    case Keyword::opt: return " RULE: the rule, or nothing";
    case Keyword::negate: return " RULE: the rule does not match here; takes nothing";
    case Keyword::ahead: return " RULE: the rule matches here; takes nothing";
    case Keyword::any: return " RULE: the rule as often as it matches, or not at all";
    case Keyword::some: return " RULE: the rule as often as it matches, and at least once";
    case Keyword::repeat_while: return " RULE: like any, but goes on even when the rule takes nothing";
    case Keyword::to: return " RULE: everything up to where the rule matches";
    case Keyword::thru: return " RULE: everything up to where the rule matches, and that match";
    case Keyword::condition: return " (CODE): matches if the code gives a true value";
    case Keyword::into: return " RULE: the rule matches all of the series at this place, in block input";
    case Keyword::fail: return ": never matches";
    case Keyword::stop: return ": leaves the loop, with success";
    case Keyword::reject: return ": leaves the block, with failure";
    case Keyword::match_case: return " on|off: whether the rules after it are exact about case";
    case Keyword::set: return " WORD RULE: sets the word to the first element that the rule takes, or to its number";
    case Keyword::copy: return " WORD RULE: sets the word to all that the rule takes";
    case Keyword::collect: return " RULE: gathers what the rule keeps into a block";
    case Keyword::keep: return " RULE, keep (CODE): adds what the rule takes, or the code gives, to the result";
    case Keyword::remove: return " RULE: deletes what the rule takes";
    case Keyword::insert: return " VALUE: puts the value in at this place";
    case Keyword::change: return " RULE VALUE: replaces what the rule takes by the value";
    case Keyword::only: return ", after insert or change: puts a block in as one value";
    case Keyword::pick: return ", after keep: keeps each element by itself";
    case Keyword::after: return " WORD, after collect: adds to the end of the series that the word holds";
    case Keyword::behind: return " VALUE: the literal or set stands just before this place";
    case Keyword::line_start: return ": the start of a line";
    case Keyword::line_end: return ": the end of a line";
    case Keyword::boundary: return ": the start or the end of a word";
    case Keyword::commit: return ": if the rest of this block fails, so does the whole match";
    case Keyword::parse_name: return ": skips white space, and takes all up to the next";
    case Keyword::one_of: return " \"CHARACTERS\": any one of these";
    case Keyword::none_of: return " \"CHARACTERS\": any one character but these";
    case Keyword::regex: return " %{RE}%: a regular expression";
    case Keyword::lines: return " FIRST LAST: this place lies in those lines; -1 is the last";
    case Keyword::drop: return ": deletes the line";
    case Keyword::within: return " WINDOW RULE: matches the rule inside what the first rule takes";
    case Keyword::keep_as: return " NAME RULE: keeps what the rule takes, as a cell of that name";
    case Keyword::mark_as: return " KIND RULE: marks what the rule takes as a part of a document";
    case Keyword::plain:
    case Keyword::number: break;
  }
  return "";
}

constexpr std::pair<std::string_view, std::string_view> set_help[] = {
    {"digit", "one of 0 to 9"},
    {"hex-digit", "a digit, or one of a to f in either case"},
    {"letter", "a letter of any script"},
    {"upper", "an uppercase letter"},
    {"lower", "a lowercase letter"},
    {"alnum", "a letter or a digit"},
    {"word-char", "a letter, a digit or _"},
    {"combining-mark", "a combining mark"},
    {"blank", "a space or a tab"},
    {"whitespace", "a space, a tab or a line ending"},
    {"punct", "ASCII punctuation"},
    {"space", "a space"},
    {"tab", "a tab"},
    {"newline", "a line ending"},
    {"dbl-quote", "a double quote"},
};

std::string number_help(const NumberForm& form) {
  if (form.kind == NumberForm::Kind::varint) return "a number of 7 bits a byte, the lowest first";
  const std::string_view kind = form.kind == NumberForm::Kind::floating  ? "a floating-point number"
                                : form.kind == NumberForm::Kind::natural ? "an unsigned integer"
                                                                         : "a signed integer";
  if (form.size == 1) return concat(kind, " of one byte");
  return concat(kind, " of ", std::to_string(form.size), " bytes, ", form.is_big_endian ? "big" : "little", "-endian");
}

}  // namespace

Vocabulary::Vocabulary() {
  const auto define = [this](std::string_view word, std::string_view meaning) {
    add(std::string(word), concat(word, ": ", meaning));
  };
  for (const KeywordRow& row : keyword_rows) {
    if (const std::string_view help = keyword_help(row.keyword); !help.empty())
      add(std::string(row.name), concat(row.name, help));
  }
  for (const auto& [word, meaning] : set_help) define(word, meaning);
  for (const NumberForm& form : number_forms()) define(form.name, number_help(form));
  for (const EmbeddedPattern& pattern : embedded_patterns()) define(pattern.name, pattern.title);
}

void Vocabulary::add(const std::string& word, std::string help) {
  entries_.insert_or_assign(ascii_lowercase(word), Entry{word, std::move(help)});
}

std::string Vocabulary::help_on(std::string_view word) const {
  const auto found = entries_.find(ascii_lowercase(word));
  return found != entries_.end() ? found->second.help : "";
}

std::vector<std::string> Vocabulary::starting_with(std::string_view start) const {
  const std::string lower = ascii_lowercase(start);
  std::vector<std::string> words;
  for (auto entry = entries_.lower_bound(lower); entry != entries_.end() && entry->first.starts_with(lower); ++entry)
    words.push_back(entry->second.word);
  return words;
}

void send_known_words(Options options, const Send& send) {
  constexpr std::size_t most_characters = 300;
  std::erase_if(options.sources, [](const SourceOption& source) { return source.kind == SourceOption::Kind::text; });
  Console console;
  Runtime runtime;
  try {
    for (const Value& word : begin_program(runtime, options, console)->rule_words()) {
      const std::string_view name = word.symbol().name();
      const std::string rule = mold(runtime.slot(word), {.flat = true, .most_characters = most_characters});
      send({Message::Kind::known_word, concat(name, ": ", rule), {name.size()}});
    }
  } catch (...) {  // NOLINT(bugprone-empty-catch): the task that runs the command reports it
  }
}

}  // namespace parse::cli::live
