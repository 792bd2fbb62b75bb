// These go by the text that was typed, since rules with such mistakes often cannot even be read.
#include "cli/advice/mistakes.hpp"

#include "cli/advice/command_text.hpp"
#include "cli/options/file_kinds.hpp"
#include "cli/report/console.hpp"
#include "cli/text/text.hpp"
#include "engine/value/literals.hpp"

namespace parse::cli {
namespace {

constexpr std::string_view short_match_advice = "add `to end` to allow the rest, or use -a to find matches anywhere";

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

std::string regex_rule(std::string_view regex) { return concat("regex %{", regex, "}%"); }

// What makes the command find text anywhere in a line. `usual` serves if no mode is named.
std::string_view option_to_search(const Options& options, std::string_view usual) {
  if (options.names_mode()) return options.scans() || options.prefix ? "" : "-a";
  return options.replacement ? "" : usual;
}

std::string as_regex(const Options& options, const std::vector<std::string_view>& texts) {
  std::vector<std::string> words;
  for (const std::string_view text : texts) words.insert(words.end(), {"-E", std::string(text)});
  return CommandText(options).with_rules(words).add(option_to_search(options, "")).text();
}

// The command that does what sed's s/A/B/, /A/d or 1,2p does.
std::optional<std::string> in_place_of_sed(const Options& options, std::string_view script) {
  CommandText command(options);
  command.without('n', "--quiet");
  const std::vector<std::string_view> parts = split_at(script, '/');
  const bool is_global = script.ends_with("/g");
  if (script.starts_with("s/") && std::ranges::count(script, '/') == 3 && script[2] != '/' &&
      (is_global || script.ends_with('/'))) {
    const std::size_t middle = script.find('/', 2);
    std::vector<std::string> words{"-E", std::string(parts[1]), "-t",
                                   std::string(script.substr(middle + 1, script.rfind('/') - middle - 1))};
    if (!is_global) words.insert(words.end(), {"--nth", "1"});
    return command.with_rules(words).text();
  }
  if (script.starts_with('/') && parts.size() == 2 && parts[1] == "d")
    return command.with_rules({"-la", regex_rule(parts[0]) + " drop"}).text();
  const std::vector<std::string_view> ends = split_at(script.substr(0, script.size() - 1), ',');
  if (ends.empty() || ends.size() > 2 || script.find_first_not_of("0123456789,$") != script.size() - 1 ||
      !holds_any("pd", {script.substr(script.size() - 1)}))
    return std::nullopt;
  const auto line = [](std::string_view end) { return end == "$" ? "-1" : end; };
  return command
      .with_rules(
          {"-lp", concat("lines ", line(ends.front()), ' ', line(ends.back()), script.ends_with('d') ? " drop" : "")})
      .text();
}

std::string as_dropping(const Options& options) {
  std::vector<std::string> rules;
  for (const std::string_view text : expressions_of(options)) rules.emplace_back(text);
  for (const std::string& regex : options.regexes)
    rules.push_back(regex_rule(options.scans() || options.prefix ? regex : "(?:" + regex + ")$"));
  if (rules.empty() || options.sources.size() + options.regexes.size() != rules.size())
    return "parse -ila 'RULES drop' FILE";
  const std::string joined = join_with(rules, options.has_patterns() ? " | " : " ");
  const bool needs_brackets = rules.size() > 1 || (!options.has_patterns() && joined.find('|') != std::string::npos);
  const std::string_view mode = options.scans() || !options.by_lines() ? "-la" : "-l";
  return CommandText(options)
      .without('v', "--invert-match")
      .with_rules({(needs_brackets ? '[' + joined + ']' : joined) + " drop"})
      .add(options.switches.lines ? "" : mode)
      .text();
}

// The rules could not be read or run.
void hint_at_fault(const Options& options, const Source& source, Hints& hints) {
  if (source.name == "<starts>" && !looks_like_rules(source.text) && looks_like_regex(source.text))
    hints.push_back("--starts takes rules; for a regular expression, write " + shell_word(regex_rule(source.text)));
  if (options.sources.size() == 1 && options.sources[0].kind == SourceOption::Kind::file) {
    if (source.name == options.sources[0].value && !holds_any(source.text, {"[", "\"", " = "})) {
      hints.push_back("-f reads a grammar; to search for the lines of a file, use --strings: " +
                      CommandText(options).with_rules({"--strings", options.sources[0].value}).text());
    }
    return;
  }
  const std::vector<std::string_view> texts = expressions_of(options);
  if (source.name != "<rules>" || texts.size() != options.sources.size() || looks_like_rules(source.text)) return;
  if (texts.size() == 1 && is_grammar_file(texts[0])) {
    hints.push_back("to load a grammar, use -f: " +
                    CommandText(options).with_rules({"-f", std::string(texts[0])}).text());
    return;
  }
  if (std::ranges::any_of(texts, looks_like_regex) || source.text.find_first_of("[(|*\\") != std::string_view::npos) {
    hints.push_back("these are rules; for a regular expression, use -E: " + as_regex(options, texts));
    return;
  }
  std::string quoted;
  for (const std::string_view text : texts) quoted += (quoted.empty() ? "" : " | ") + string_literal(text, false);
  hints.push_back(concat("to search for this text, quote it: ",
                         CommandText(options).with_rules({quoted}).add(option_to_search(options, "-la")).text(),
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

void hint_at_regex(const Options& options, const std::string& regex, Hints& hints) {
  if (holds_any(regex, {"\\<", "\\>"}))
    hints.emplace_back(R"(\< and \> match < and >; for the edge of a word, write \b or use -w)");
  if (holds_any(regex, {"\\|", "]\\+", ".\\+", "]\\{", ".\\{", "\\)\\"}))
    hints.emplace_back(R"(\|, \+, \{ and \( match those characters; as with grep -E, operators have no backslash)");
  if (!options.names_mode() && holds_any(regex, {"\\n", "(?s)"}) && !holds_any(regex, {"^\\n", "\\\\n"})) {
    hints.push_back("-E sees one line at a time; in rules, an expression may cross lines: " +
                    CommandText(options).with_rules({"-a", regex_rule(regex)}).text());
  }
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
  if (texts.size() == 1 && texts[0].starts_with("lines ") && options.scans())
    hints.emplace_back("lines matches nothing, and a scan counts no such match; -lp selects the lines");
  for (const std::string& regex : options.regexes) hint_at_regex(options, regex, hints);
}

void hint_at_refusal(const Options& options, const Tally& tally, Hints& hints) {
  const std::vector<std::string_view> texts = expressions_of(options);
  if (options.rewrites() && options.invert)
    hints.push_back("to delete the lines that match, use drop: " + as_dropping(options));
  if (const auto command = texts.size() == 1 && !texts[0].empty() ? in_place_of_sed(options, texts[0]) : std::nullopt)
    hints.push_back("this looks like a script for sed; here it is: " + *command);
  const std::optional<SourcePlace> place = find_source(tally.fault_in_rules);
  if (place && hints.empty()) hint_at_fault(options, place->source, hints);
}

// As in sed, and not as in "a & b", "&&" or "&amp;".
bool has_bare_ampersand(std::string_view text) {
  const std::size_t place = text.find('&');
  return place != std::string_view::npos && !holds_any(text, {"$", "&&", " & "}) &&
         text.find(';', place) == std::string_view::npos;
}

}  // namespace

std::vector<Report> hints_after_run(const Options& options, const Tally& tally) {
  const bool found_nothing = !tally.some_matched && !tally.quit;
  if (!tally.some_error && options.quiet && !(found_nothing && wants_hints(options))) return {};
  Hints hints;
  if (tally.some_error || tally.fault_in_rules) hint_at_refusal(options, tally, hints);
  if (has_bare_ampersand(options.replacement.value_or("")))
    hints.emplace_back("in a template, & is itself; $0 is the match");
  if (options.query.separator && !options.query.has_stages() && !options.query.has_paths() && !options.format &&
      !options.print)
    hints.emplace_back(
        R"(-F cuts lines into fields for a query; to search for literal text, use -E '\QTEXT' or --strings)");
  if (const std::string separator = options.query.separator.value_or("");
      separator.size() > 2 && (separator.ends_with('+') || (separator.starts_with('[') && separator.ends_with(']'))))
    hints.emplace_back("-F takes plain text, not a regular expression; without it, lines are cut at runs of blanks");
  if (hints.empty() && found_nothing && !tally.some_error) hint_at_no_match(options, hints);
  std::vector<Report> reports = tally.doubts;
  for (std::string& hint : hints) reports.push_back({.kind = Report::Kind::hint, .message = std::move(hint)});
  return reports;
}

Report near_miss_hint(const Options& options, const std::string& input, std::size_t line, bool is_prefix) {
  std::string message = "no line starts with a match, but this one holds one; -a in place of -p finds it";
  if (is_prefix) {
    message = concat("no whole line matched, but here the rules succeeded and stopped short; ", short_match_advice,
                     "; -p allows the rest too: ", CommandText(options).add("-p").text());
  } else if (!options.prefix) {
    message = concat("no whole line matched, but this one holds a match; ",
                     options.has_patterns() ? "-N names files, and " : "",
                     "-a finds it: ", CommandText(options).add("-a").text());
  }
  return {.kind = Report::Kind::hint, .message = message, .name = input, .line = line};
}

std::string short_match_note(const Options& options, const std::string& path, bool advises) {
  if (!advises) return "the grammar succeeded but stopped short";
  return concat("hint: the rules succeeded but stopped short; ", short_match_advice,
                "; -p allows the rest too: ", CommandText(options).for_input(path).add("-p").text());
}

}  // namespace parse::cli
