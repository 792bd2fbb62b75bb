#include "cli/diagram/labels.hpp"

#include "cli/text/text.hpp"
#include "engine/lingukit/lingukit.hpp"
#include "engine/value/literals.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/text.hpp"

namespace parse::cli::diagram {
namespace {

constexpr std::size_t most_ranges_listed = 24;

std::string_view option_of(CollectMode mode) {
  switch (mode) {
    case CollectMode::set: return " set";
    case CollectMode::into: return " into";
    case CollectMode::after: return " after";
    case CollectMode::result: break;
  }
  return "";
}

std::string member_name(char32_t code) {
  return code > ' ' && code < 0x7F ? std::string(1, static_cast<char>(code)) : "U+" + hexadecimal(code, 4);
}

}  // namespace

// Red's escapes would mislead in a Lingukit grammar, where '^' is a plain character.
std::string label_of(const Value& value) {
  const std::optional<SourcePlace> place = value.is(Type::string) ? find_source(value.location()) : std::nullopt;
  if (place && is_lingukit_file(place->source.name)) return concat('\'', value.bytes(), '\'');
  return mold(value, {.flat = true});
}

std::string label_of(std::span<const Value> values) {
  return mold(Value::block({values.begin(), values.end()}), {.only = true, .flat = true});
}

std::string label_of(const KeywordUse& use) {
  std::string label = concat(use.word.symbol().name(), option_of(use.collect_mode));
  if (use.has_option) label += concat(' ', row_of(use.row().option).name);
  if (use.argument.is(Type::unset)) return label;
  const bool is_pair = use.row().argument == Argument::two_values;
  return concat(label, ' ', is_pair ? label_of(use.argument.items()) : label_of(use.argument));
}

std::string label_of(Counts counts) {
  const std::string least = std::to_string(counts.least);
  if (counts.most == unbounded) return counts.least > 1 ? concat("at least ", least, " times") : "";
  if (counts.least == counts.most) return least + " times";
  return concat(counts.least == 0 ? "up" : least, " to ", std::to_string(counts.most), " times");
}

std::string label_of(const CharSet& set) {
  const std::vector<CharSet::Range> ranges = (set.complemented() ? ~set : set).ranges();
  if (ranges.empty()) return set.complemented() ? "any character" : "no character";
  std::string label = set.complemented() ? "none of" : "one of";
  for (const auto [first, last] : std::span(ranges).first(std::min(ranges.size(), most_ranges_listed))) {
    label += ' ' + member_name(first);
    if (last > first) label += (last > first + 1 ? '-' : ' ') + member_name(last);
  }
  return ranges.size() > most_ranges_listed ? label + " …" : label;
}

}  // namespace parse::cli::diagram
