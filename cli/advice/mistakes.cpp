// These go by the text that was typed, since rules with such mistakes often cannot even be read.
#include "cli/advice/mistakes.hpp"

#include "cli/advice/command_text.hpp"
#include "cli/report/console.hpp"
#include "cli/text/text.hpp"
#include "engine/value/literals.hpp"

namespace parse::cli {
namespace {

using Hints = std::vector<std::string>;

bool holds_any(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(parts, [&](std::string_view part) { return text.find(part) != std::string_view::npos; });
}

bool looks_like_regex(std::string_view text) {
  return text.starts_with('^') || text.ends_with('$') ||
         holds_any(text, {".*",  ".+",  "]+",  "]*",  "]?",  "]{", ")+",  ")*",  ")?",  "(?",
                          "\\d", "\\w", "\\s", "\\b", "\\.", "[^", "a-z", "A-Z", "0-9", "[[:"});
}

// As opposed to text that was meant to be searched for.
bool looks_like_rules(std::string_view text) {
  constexpr std::string_view openers[] = {"some",   "any",    "opt",    "thru",    "copy",  "set",    "keep", "keep-as",
                                          "change", "remove", "insert", "collect", "regex", "within", "lines"};
  std::string flat(text);
  std::ranges::replace(flat, '\n', ' ');
  const std::vector<std::string_view> words = split_at(flat, ' ');
  const auto is_opener = [&](std::string_view word) {
    word.remove_prefix(std::min(word.find_first_not_of('['), word.size()));
    return std::ranges::count(openers, word) > 0 || word == "digit" || word == "letter" || word == "skip";
  };
  return text.find('"') != std::string_view::npos || (words.size() > 1 && std::ranges::any_of(words, is_opener));
}

std::vector<std::string_view> expressions_of(const Options& options) {
  std::vector<std::string_view> texts;
  for (const SourceOption& source : options.sources) {
    if (source.kind == SourceOption::Kind::text) texts.push_back(source.value);
  }
  return texts;
}

std::string as_regex(const Options& options, const std::vector<std::string_view>& texts) {
  std::vector<std::string> words;
  for (const std::string_view text : texts) words.insert(words.end(), {"-E", std::string(text)});
  return CommandText(options).with_rules(words).text();
}

// The rules could not be read or run.
void hint_at_fault(const Options& options, const Source& source, Hints& hints) {
  if (options.sources.size() == 1 && options.sources[0].kind == SourceOption::Kind::file) {
    if (source.name == options.sources[0].value && !holds_any(source.text, {"[", "\"", " = "})) {
      hints.push_back("-f reads a grammar; to search for the lines of a file, use --strings: " +
                      CommandText(options).with_rules({"--strings", options.sources[0].value}).text());
    }
    return;
  }
  const std::vector<std::string_view> texts = expressions_of(options);
  if (source.name != "<rules>" || texts.size() != options.sources.size() || looks_like_rules(source.text)) return;
  if (std::ranges::any_of(texts, looks_like_regex) || source.text.find_first_of("[(|*\\") != std::string_view::npos) {
    hints.push_back("these are rules; for a regular expression, use -E: " + as_regex(options, texts));
    return;
  }
  std::vector<std::string> quoted;
  for (const std::string_view text : texts) quoted.push_back(string_literal(text, false));
  hints.push_back(concat("to search for this text, quote it: ",
                         CommandText(options)
                             .with_rules({join_with(quoted, " | ")})
                             .add(options.names_mode() || options.replacement ? "" : "-la")
                             .text(),
                         "; or use -E: ", as_regex(options, texts)));
}

void hint_at_strings(const Options& options, std::string_view text, Hints& hints) {
  std::string strings;
  bool is_inside = false;
  for (const char byte : text) {
    is_inside = is_inside != (byte == '"');
    if (is_inside && byte != '"') strings += byte;
  }
  constexpr std::pair<std::string_view, std::string_view> words[] = {{"\\t", "tab"},       {"\\d", "digit"},
                                                                     {"\\n", "newline"},   {"\\s", "whitespace"},
                                                                     {"\\w", "word-char"}, {"\\b", "boundary"}};
  for (const auto& [escape, word] : words) {
    if (strings.find(escape) != std::string_view::npos)
      hints.push_back(
          concat("in a string, ", escape, " is a backslash and a letter; outside the quotes, write ", word));
  }
  if (text.size() == strings.size() + 2 && looks_like_regex(strings))
    hints.push_back("a string is taken literally; for a regular expression, use -E: " + as_regex(options, {strings}));
}

void hint_at_no_match(const Options& options, Hints& hints) {
  const std::vector<std::string_view> texts = expressions_of(options);
  if (texts.size() > 1) {
    hints.push_back("several -e form one sequence; | separates alternatives: " +
                    CommandText(options).with_rules({"-e", join_with(texts, " | ")}).text());
  }
  for (const std::string_view text : texts) {
    if (text.find("regex") == std::string_view::npos) hint_at_strings(options, text, hints);
  }
  if (options.listing != Listing::results && !texts.empty() && !options.by_lines() && !options.scans())
    hints.push_back("the rules were to match all of a file; -a finds them anywhere: " +
                    CommandText(options).add("-a").text());
  for (const std::string& regex : options.regexes) {
    if (holds_any(regex, {"\\<", "\\>"}))
      hints.emplace_back(R"(\< and \> match < and >; for the edge of a word, write \b or use -w)");
    if (holds_any(regex, {"\\|"}))
      hints.emplace_back(R"(\| matches a bar; alternatives are separated by | alone, as with grep -E)");
  }
}

}  // namespace

std::vector<Report> hints_after_run(const Options& options, const Tally& tally) {
  const bool found_nothing = !tally.some_matched && !tally.quit;
  if (!tally.some_error && options.quiet && !(found_nothing && wants_hints(options))) return {};
  Hints hints;
  if (const std::optional<SourcePlace> place = find_source(tally.fault_in_rules))
    hint_at_fault(options, place->source, hints);
  if (hints.empty() && found_nothing && !tally.some_error) hint_at_no_match(options, hints);
  std::vector<Report> reports = tally.doubts;
  for (std::string& hint : hints) reports.push_back({.kind = Report::Kind::hint, .message = std::move(hint)});
  return reports;
}

Report near_miss_hint(const Options& options, const std::string& input, std::size_t line, bool is_prefix) {
  const std::string with_all = CommandText(options).add("-a").text();
  std::string message = "no whole line matched, but this one holds a match; -a finds it: " + with_all;
  if (options.prefix) message = "no line starts with a match, but this one holds one; -a in place of -p finds it";
  if (is_prefix) {
    message =
        "no whole line matched, but here the rules succeeded and stopped short; add `to end` or use -p to allow the "
        "rest, or -a to find matches anywhere: " +
        with_all;
  }
  return {.kind = Report::Kind::hint, .message = message, .name = input, .line = line};
}

std::string short_match_note(const Options& options, const std::string& path, bool advises) {
  if (!advises) return "the grammar succeeded but stopped short";
  return "hint: the rules succeeded but stopped short; use -a to find matches anywhere, or add `to end` or -p to allow "
         "the rest: " +
         CommandText(options).for_input(path).add("-p").text();
}

}  // namespace parse::cli
