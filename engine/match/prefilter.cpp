#include "engine/match/prefilter.hpp"

#include "engine/rules/printer.hpp"
#include "engine/rules/shapes.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

// Shapes that are more common than this are in nearly every line.
constexpr double common_in_lines = 0.012;
// A search from inside a match has to walk back to its start, so it must be this much rarer to pay.
constexpr double required_advantage = 8;

// A failed attempt leaves no trace of what the top sequence keeps, or changes to known bytes. Neither affects what the
// rest of the sequence sees, so both can be looked through.
Node without_traces(const Node& rules) {
  Node plain = rules;
  if (rules.kind != NodeKind::sequence) return plain;
  plain.children.clear();
  for (Node* item : rules.children) {
    if (item->kind == NodeKind::keep_value && item->as<Supply>().constant) continue;
    const bool traces = item->kind == NodeKind::keep || (item->kind == NodeKind::change && item->as<Supply>().constant);
    plain.children.push_back(traces ? &item->child() : item);
  }
  return plain;
}

}  // namespace

Prefilter::Prefilter(const Node& top, bool binary, Mode mode) : binary_(binary), consumes_(top.facts.consumes) {
  const Node rules = without_traces(top);
  const std::vector<Shape> leading = mode == Mode::lines ? std::vector<Shape>() : leading_shapes(rules, binary);
  const double leading_rate = leading.empty() ? 1 : expected_rate(leading);
  if (!leading.empty()) {
    leading_.emplace(leading);
    description_ += "a match begins with: " + print_shapes(leading) + "\n";
  }
  std::vector<Shape> required = required_shapes(rules, binary);
  const double required_rate = required.empty() ? 1 : expected_rate(required);
  scans_by_required_ = mode == Mode::scan && required_rate * required_advantage < leading_rate;
  if (scans_by_required_ || (mode != Mode::scan && required_rate < common_in_lines)) {
    required_.emplace(required);
    description_ += "a match holds: " + print_shapes(required) + "\n";
  }
}

std::size_t Prefilter::next_start(std::string_view bytes, std::size_t from) const {
  if (!leading_) return from;
  const std::size_t found = find_element(*leading_, bytes, from, binary_);
  return found == bytes.size() ? no_match : found;
}

std::size_t Prefilter::next_candidate(std::string_view bytes, std::size_t from, std::size_t& clear) const {
  if (!scans_by_required_) return next_start(bytes, from);
  while (from != no_match) {
    if (bytes.size() - from > clear) {
      from = next_start(bytes, from);
      if (from != no_match && bytes.size() - from > clear) return from;
      continue;
    }
    const std::size_t found = find_required(bytes, from);
    if (found == bytes.size()) return no_match;
    clear = bytes.size() - found - 1;
    // A match that holds this consumes all from its start to here.
    std::size_t start = found;
    while (start > from && consumes_[static_cast<unsigned char>(bytes[start - 1])]) --start;
    from = start;
  }
  return no_match;
}

}  // namespace parse
