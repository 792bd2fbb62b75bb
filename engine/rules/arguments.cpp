#include "engine/rules/arguments.hpp"

#include <charconv>
#include <map>
#include <mutex>

#include "engine/rules/faults.hpp"
#include "engine/rules/keywords.hpp"
#include "engine/value/block.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

struct PatternRegistry {
  static PatternRegistry& instance() {
    static PatternRegistry registry;
    return registry;
  }

  std::mutex mutex;
  std::vector<SharedPattern> patterns;
};

RegexSource source_of(const Value& string, const Value& argument) {
  const std::string_view text = string.bytes();
  const std::optional<SourcePlace> place = find_source(string.location());
  if (!place) return {text, argument.location(), false};
  const std::string_view written = place->source.text.substr(place->offset);
  const std::size_t opening = written.find_first_of("\"{") + 1;
  const bool is_verbatim = written.substr(opening).starts_with(text);
  return {text, string.location().plus(is_verbatim ? opening : 0), is_verbatim};
}

std::int64_t line_of(Runtime& runtime, const Value& argument) {
  const Value held = argument_value(runtime, argument);
  std::int64_t line = held.is(Type::integer) ? held.as_integer() : 0;
  if (held.is(Type::string)) {
    const std::string_view digits = held.bytes();
    if (std::from_chars(digits.begin(), digits.end(), line).ptr != digits.end()) line = 0;
  }
  constexpr std::int64_t farthest = std::int64_t{1} << 60U;
  if (line != 0) return std::clamp(line, -farthest, farthest);
  throw Error(ErrorKind::script, "parse-rule",
              "lines counts from 1, or back from -1, and takes no " + describe(argument), argument.location());
}

}  // namespace

Value argument_value(Runtime& runtime, const Value& argument) {
  Value held = argument.is(Type::word) ? runtime.slot(argument) : argument;
  if (held.is(Type::unset) && !is_reserved(keyword_of(argument))) throw_unset_word(runtime, argument);
  return held;
}

SharedPattern pattern_of(Runtime& runtime, const Value& argument, bool binary) {
  if (argument.is(Type::integer) && argument.has(Value::hidden)) {
    PatternRegistry& registry = PatternRegistry::instance();
    const std::scoped_lock lock(registry.mutex);
    return registry.patterns.at(static_cast<std::size_t>(argument.as_integer()));
  }
  const Value held = argument_value(runtime, argument);
  if (!is_any_string(held.type()))
    throw Error(ErrorKind::script, "parse-rule", "regex takes a string, not " + describe(argument),
                argument.location());

  constexpr std::size_t most_kept = 64;
  thread_local std::array<std::map<std::string, SharedPattern, std::less<>>, 2> compiled;
  auto& kept = compiled[binary ? 1 : 0];
  if (const auto known = kept.find(held.bytes()); known != kept.end()) return known->second;
  if (kept.size() == most_kept) kept.clear();
  const RegexSource source = source_of(held, argument);
  return kept.emplace(source.text, make_regex({&source, 1}, MatchEnd::anywhere, binary)).first->second;
}

Value pattern_argument(SharedPattern pattern) {
  PatternRegistry& registry = PatternRegistry::instance();
  const std::scoped_lock lock(registry.mutex);
  Value argument = Value::integer(static_cast<std::int64_t>(registry.patterns.size()));
  argument.set(Value::hidden);
  registry.patterns.push_back(std::move(pattern));
  return argument;
}

std::vector<Value> group_words(const Pattern& pattern) {
  std::vector<Value> words;
  for (const std::string& name : pattern.traits.groups)
    words.push_back(name.empty() ? Value() : Value::word(Symbol::intern(name)));
  return words;
}

LineRange line_range(Runtime& runtime, const Value& argument) {
  const std::span<const Value> ends = argument.items();
  const LineRange range{line_of(runtime, ends[0]), line_of(runtime, ends[1])};
  if ((range.first < 0) == (range.last < 0) && range.first > range.last)
    throw_bad_count(ends[0], "is above the end of its range");
  return range;
}

}  // namespace parse
