#include "cli/load/search.hpp"

#include "cli/text/text.hpp"
#include "engine/rules/arguments.hpp"
#include "engine/rules/rule_scan.hpp"
#include "engine/value/context.hpp"
#include "io/input/input.hpp"

namespace parse::cli {
namespace {

using ValueList = BudgetVector<Value>;

void append(ValueList& values, std::span<const Value> more) { values.insert(values.end(), more.begin(), more.end()); }

MatchEnd match_end(const Options& options) {
  if (!options.scans() && !options.prefix) return MatchEnd::text;
  return options.whole_words ? MatchEnd::word : MatchEnd::anywhere;
}

std::string text_of_list(const std::string& path, const Options& options) {
  io::ReadOptions reading;
  reading.binary = options.switches.binary;
  try {
    return io::read_text(path, reading);
  } catch (const Error& error) {
    throw UsageError(concat("--strings ", path, ": ", error.what()));
  }
}

std::vector<std::string> listed_strings(Runtime& runtime, const Options& options) {
  std::vector<std::string> strings;
  for (const std::string& path : options.string_files) {
    const std::string text = text_of_list(path, options);
    const bool has_empty_line = text.starts_with('\n') || text.find("\n\n") != std::string::npos;
    if (has_empty_line) strings.emplace_back();
    if (has_empty_line && options.scans() && !options.gives_matches())
      runtime.warn(concat(path, " has an empty line, which every line holds"));
    for (const std::string_view line : split_at(text, '\n')) strings.emplace_back(line);
  }
  return strings;
}

}  // namespace

Value unclaimed_word(std::string_view name) {
  const Ref<Context> unclaimed = make_ref<Context>();
  const Symbol symbol = Symbol::intern(name);
  return Value::word(symbol).bound_to(*unclaimed, unclaimed->add(symbol));
}

Value pattern_rules(Runtime& runtime, const Options& options) {
  const bool binary = options.switches.binary;
  ValueList rules;
  const auto add = [&](SharedPattern pattern) {
    if (!rules.empty()) rules.push_back(unclaimed_word("|"));
    append(rules, std::array{unclaimed_word("regex"), pattern_argument(std::move(pattern))});
  };
  std::vector<RegexSource> sources;
  for (const std::string& regex : options.regexes) sources.push_back({regex, register_source("<regex>", regex).start});
  if (!sources.empty()) add(make_regex(sources, match_end(options), binary));
  if (!options.string_files.empty()) add(make_string_set(listed_strings(runtime, options), match_end(options), binary));
  return Value::block(std::move(rules));
}

Value inside_row(Runtime& runtime, const Value& rules, const Survey& survey) {
  return survey.is_one_collect ? unwrapped(runtime, rules).at(1) : rules;
}

Value for_whole_words(Runtime& runtime, const Value& rules, const Survey& survey, const Options& options) {
  const Value word_char = Value::bitset(word_characters(options.switches.binary));
  const auto after_start = [&](const Value& block) {
    return Value::block({unclaimed_word("not"), unclaimed_word("behind"), word_char, block});
  };
  // A pattern looks for the end of a word itself.
  if (options.has_patterns()) return after_start(rules);
  const auto is_bar = [](const Value& item) { return keyword_of(item) == Keyword::bar; };
  const auto is_drop = [&](const Value& item) { return keyword_of(item) == Keyword::drop && !runtime.has_value(item); };
  const Value inner = options.scans() || options.by_lines() ? inside_row(runtime, rules, survey) : rules;
  ValueList end_test{unclaimed_word("not"), word_char};
  // The next alternative may be tried, unless this one has left a trace.
  if (survey.keeps || survey.collects || survey.runs_code || survey.sets_words ||
      (survey.edits && std::ranges::none_of(inner.items(), is_drop)))
    end_test.insert(end_test.begin(), unclaimed_word("commit"));

  ValueList tested;
  const std::span<const Value> items = inner.items();
  for (auto first = items.begin();; ++first) {
    const auto last = std::find_if(first, items.end(), is_bar);
    const auto drop = std::find_if(first, last, is_drop);
    append(tested, {first, drop});
    append(tested, end_test);
    append(tested, {drop, last});
    if ((first = last) == items.end()) break;
    tested.push_back(*last);
  }
  return after_start(Value::block(std::move(tested)));
}

}  // namespace parse::cli
