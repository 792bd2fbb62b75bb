// The wording of errors, mismatches and hints.
#include "cli/report/faults.hpp"

#include <new>

#include "cli/text/text.hpp"
#include "engine/patterns/pattern.hpp"
#include "engine/query/request.hpp"
#include "engine/value/error.hpp"
#include "engine/value/literals.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/utf8.hpp"

namespace parse::cli {
namespace {

constexpr std::size_t most_expected = 12;
constexpr std::size_t most_inner_rules = 7;
constexpr std::size_t most_outer_rules = 2;

std::string expectation(std::vector<std::string> expected) {
  if (expected.size() > most_expected) {
    const std::string others = std::to_string(expected.size() - most_expected + 1) + " others";
    expected.resize(most_expected);
    expected.back() = others;
  }
  return one_of(expected);
}

std::size_t size_through_difference(std::string_view text, std::string_view literal) {
  std::size_t size = 0;
  for (bool same = true; same && size < text.size() && !literal.empty();) {
    const Decoded found = decode(text.substr(size));
    const Decoded wanted = decode(literal);
    same = to_upper(found.code) == to_upper(wanted.code);
    size += found.size;
    literal.remove_prefix(wanted.size);
  }
  return size;
}

std::string rule_list(std::span<const std::string> rules) {
  const auto listed = [](std::span<const std::string> names) { return "in " + join_with(names, ", in "); };
  if (rules.size() <= most_inner_rules + most_outer_rules + 1) return listed(rules);
  const std::size_t omitted = rules.size() - most_inner_rules - most_outer_rules;
  return concat(listed(rules.first(most_inner_rules)), ", in ", std::to_string(omitted), " more, ",
                listed(rules.last(most_outer_rules)));
}

}  // namespace

Report error_report(const std::exception& error, const std::string& input, std::optional<std::size_t> line) {
  Report report{.message = error.what(), .name = input, .line = line};
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) {
    report.message = "out of memory: the system gives less than --max-memory allows";
  }
  const auto* located = dynamic_cast<const Error*>(&error);
  const std::optional<SourcePlace> place = located != nullptr ? find_source(located->location()) : std::nullopt;
  if (!place) return report;

  if (!input.empty()) report.message += concat(" (matching ", input, line ? ":" + std::to_string(*line) : "", ')');
  report.name = place->source.name;
  report.spot = Spot{place->source.text, place->offset};
  // An argument is still in view on the command line, but a column of these is hard to count.
  report.excerpt = !report.name.starts_with('<') || located->id() == invalid_regex || report.name == "<template>" ||
                   located->id() == query::invalid_query;
  return report;
}

std::string describe_found(const Spot& spot, std::span<const std::string> literals) {
  if (spot.offset >= spot.text.size()) return "end of input";
  const std::string_view rest = spot.text.substr(spot.offset);
  const std::string byte = hexadecimal(static_cast<unsigned char>(rest.front()), 2);
  if (spot.first_byte) return concat("#{", byte, '}');
  if (rest.front() == spot.separator) return spot.separator == '\n' ? "end of line" : "end of record";
  const Decoded character = decode(rest);
  if (is_stray_byte(character.code)) return concat("the byte ", byte, ", which is not UTF-8");
  const std::string_view line = rest.substr(0, rest.find(spot.separator));
  std::size_t size = character.size;
  for (const std::string& literal : literals) size = std::max(size, size_through_difference(line, literal));
  return describe(Value::string(line.substr(0, size)));
}

Report mismatch_report(const Mismatch& mismatch, std::string_view found, bool hides_outermost) {
  Report report{.kind = Report::Kind::mismatch, .message = concat("unexpected ", found)};
  if (!mismatch.expected.empty() || mismatch.stopped_short) {
    const std::string expected = mismatch.expected.empty() ? "the end of the input" : expectation(mismatch.expected);
    report.message = concat("expected ", expected, ", found ", found);
  }
  std::span<const std::string> rules = mismatch.rules;
  if (hides_outermost && rules.size() > 1) rules = rules.first(rules.size() - 1);
  if (!rules.empty()) report.notes.push_back(rule_list(rules));
  return report;
}

Report carriage_return_hint() {
  return {.kind = Report::Kind::hint,
          .message = "a set in the rules holds CR, but line endings read as newline; --newlines raw leaves them"};
}

Report wide_text_warning(const std::string& input, std::string_view encoding) {
  return {
      .kind = Report::Kind::warning,
      .message = concat("this looks like ", encoding, " without a byte-order mark; if so, add --encoding ", encoding),
      .name = input};
}

Report stray_bytes_warning(const std::string& input, std::optional<std::size_t> line) {
  return {.kind = Report::Kind::warning,
          .message = concat(line ? concat("line ", std::to_string(*line)) : "a result",
                            " has bytes that are not UTF-8; name the encoding with --encoding, such as windows-1252"),
          .name = input,
          .line = line};
}

}  // namespace parse::cli
