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
    std::string text = io::read_text(path, reading);
    if (!options.encoding || path == standard_input_operand || valid_prefix(text) == text.size()) return text;
    reading.encoding = *options.encoding;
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

// The engine refuses a match that ends inside a word. So that the next alternative then gets its turn, each of those
// with which the rules end makes the same test.
class WordEnds {
 public:
  WordEnds(Runtime& runtime, const Survey& survey, bool binary)
      : runtime_(runtime), leaves_traces_(survey.edits || survey.keeps || survey.collects), binary_(binary) {}

  Value added_to(const Value& rules, int depth) {
    ValueList tested;
    const std::span<const Value> items = rules.items();
    RuleCursor cursor{&rules.as_block(), rules.index()};
    has_choice_ = has_choice_ || RuleCursor(cursor).seek_alternative();
    try {
      for (std::size_t first = 0; first <= items.size(); first = cursor.index++ - rules.index() + 1) {
        std::size_t last = first;
        for (; !cursor.at_sequence_end(); skip_rule(runtime_, cursor, Value())) last = cursor.index - rules.index();
        if (first > 0) tested.push_back(items[first - 1]);
        const Value alternative =
            with_end(items.subspan(first, cursor.index - rules.index() - first), last - first, depth);
        append(tested, alternative.items());
      }
    } catch (const Error&) {
      return rules;  // a malformed rule is an error only when it is reached
    }
    return Value::block(std::move(tested));
  }

 private:
  // `last` is where its last rule begins.
  Value with_end(std::span<const Value> sequence, std::size_t last, int depth) {
    constexpr int deepest = 4;
    const ValueList test{unclaimed_word("not"), Value::bitset(word_characters(binary_))};
    ValueList made(sequence.begin(), sequence.end());
    const std::span<const Value> rule = sequence.subspan(last);
    const Value held = rule.size() == 1 && rule[0].is(Type::word) ? runtime_.slot(rule[0])
                       : rule.size() == 1                         ? rule[0]
                                                                  : Value();
    if (held.is(Type::block) && depth < deepest) {
      made.back() = added_to(held, depth + 1);
    } else if (rule.size() == 2 && keyword_of(rule[0]) == Keyword::regex && !runtime_.has_value(rule[0]) &&
               rule[1].is(Type::string)) {
      const RegexSource source{rule[1].bytes()};
      made.back() = pattern_argument(make_regex({&source, 1}, MatchEnd::word, binary_));
    } else if (!leaves_traces_) {
      append(made, test);
    } else if (has_choice_) {
      // As a window it leaves none.
      ValueList trial{unclaimed_word("within"), Value::block(made), unclaimed_word("none")};
      append(trial, test);
      made.insert(made.begin(), {unclaimed_word("ahead"), Value::block(std::move(trial))});
    }
    return Value::block(std::move(made));
  }

  Runtime& runtime_;
  const bool leaves_traces_;
  const bool binary_;
  bool has_choice_ = false;
};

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

std::optional<std::size_t> find_regex_anywhere(const Options& options, std::string_view lines) {
  for (const std::string& regex : options.regexes) {
    const RegexSource source{regex};
    const auto searcher = make_regex({&source, 1}, MatchEnd::anywhere, options.switches.binary)->make_searcher();
    if (const std::size_t found = searcher->find_line(lines, 0); found < lines.size()) return found;
  }
  return std::nullopt;
}

Value inside_row(Runtime& runtime, const Value& rules, const Survey& survey) {
  return survey.is_one_collect ? unwrapped(runtime, rules).at(1) : rules;
}

Value for_whole_words(Runtime& runtime, const Value& rules, const Survey& survey, const Options& options,
                      bool keeps_names) {
  const Value word_char = Value::bitset(word_characters(options.switches.binary));
  Value inner = options.scans() || options.by_lines() ? inside_row(runtime, rules, survey) : rules;
  // A pattern looks for the end of a word itself. Code must not run twice.
  if (!options.has_patterns() && !survey.runs_code && !survey.drops && !keeps_names)
    inner = WordEnds(runtime, survey, options.switches.binary).added_to(inner, 0);
  return Value::block({unclaimed_word("not"), unclaimed_word("behind"), word_char, inner});
}

}  // namespace parse::cli
