#include "engine/match/prefilter.hpp"

#include "engine/rules/printer.hpp"
#include "engine/rules/shapes.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

// Shapes that are more common than this are in nearly every line.
constexpr double common_in_lines = 0.012;
constexpr std::size_t most_requirements = 4;
// A search from inside a match has to walk back to its start, so it must be this much rarer to pay.
constexpr double required_advantage = 8;
// An automaton reads each byte once, which beats stopping at shapes that are more common than this.
constexpr double common_beside_automaton = 0.002;

// A failed attempt leaves no trace of what the top sequence keeps, or changes to known bytes. Neither affects what the
// rest of the sequence sees, so both can be looked through.
Node without_traces(const Node& rules) {
  Node plain = rules;
  if (rules.kind != NodeKind::sequence) return plain;
  plain.children.clear();
  for (Node* item : rules.children) {
    if (item->kind == NodeKind::keep_value && item->as<Supply>().constant) continue;
    // A number may not fit.
    const bool has_known_bytes =
        item->kind == NodeKind::change && item->as<Supply>().constant && !item->facts.has(matches_number);
    const bool traces = item->kind == NodeKind::keep || has_known_bytes;
    plain.children.push_back(traces ? &item->child() : item);
  }
  return plain;
}

// Before it, the rules only test the position.
const PatternUse* leading_pattern(const Node& node) {
  if (node.kind == NodeKind::pattern) return &node.as<PatternUse>();
  if (node.kind == NodeKind::copy || node.kind == NodeKind::keep || node.kind == NodeKind::change)
    return leading_pattern(node.child());
  if (node.kind != NodeKind::sequence) return nullptr;
  const auto first = std::ranges::find_if(node.children, [](const Node* item) {
    return item->kind == NodeKind::pattern || !item->facts.pure() || item->facts.first_set.any();
  });
  return first != node.children.end() ? leading_pattern(**first) : nullptr;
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
  const std::vector<std::vector<Shape>> required = required_shapes(rules, binary);
  for (const std::vector<Shape>& shapes : required) {
    const double rate = expected_rate(shapes);
    const bool pays = mode == Mode::scan ? rate * required_advantage < leading_rate : rate < common_in_lines;
    if (!pays || required_.size() == (mode == Mode::scan ? 1 : most_requirements)) break;
    if (required_.empty()) description_ += "a match holds: " + print_shapes(shapes) + "\n";
    required_.push_back({Finder(shapes), rate});
  }
  scans_by_required_ = mode == Mode::scan && !required_.empty();
  if (mode != Mode::lines) use_pattern(top, mode, leading_rate);
}

void Prefilter::use_pattern(const Node& rules, Mode mode, double leading_rate) {
  const PatternUse* use = leading_pattern(rules);
  if (use == nullptr) return;
  const PatternTraits& traits = use->pattern->traits;
  is_anchored_ = parse::is_anchored(traits.outline) && !rules.facts.has(moves_input);
  if (!use->is_lowered) pattern_for_matches_ = use->pattern;
  if (mode != Mode::scan_lines || is_anchored_) return;
  if (rules.kind == NodeKind::pattern && (!use->is_lowered || leading_rate > common_beside_automaton))
    only_pattern_ = use->pattern;
  if (traits.finds_lines) pattern_for_lines_ = use->pattern;
}

void Prefilter::begin_piece(Search& search, std::string_view piece) const {
  if (leading_) search.leading.reset(&*leading_, piece);
  if (scans_by_required_) search.required.reset(&required_.front().finder, piece);
}

std::size_t Prefilter::next_by_required(Search& search, std::string_view bytes, std::size_t from) const {
  std::size_t& clear = search.clear;
  while (from != no_match) {
    if (bytes.size() - from > clear) {
      from = next_start(search, bytes, from);
      if (from != no_match && bytes.size() - from > clear) return from;
      continue;
    }
    const std::size_t found = search.required.find(bytes, from);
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
