#include "engine/rules/tree.hpp"

#include "engine/scan/run_scanner.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

template <typename To, typename From>
To copy_byte_bits(const From& from) {
  To to;
  for (std::size_t first = 0; first < 256; first += 64) to |= To((from >> first & From(~0ULL)).to_ullong()) << first;
  return to;
}

CharSet element_set(char32_t code, bool exact_case) {
  if (exact_case) return CharSet::of(code);
  std::vector<CharSet::Range> ranges;
  for (const char32_t variant : case_variants(code)) ranges.push_back({variant, variant});
  return CharSet::of_ranges(std::move(ranges));
}

}  // namespace

NextSet next_set(const ByteSet& bytes) { return copy_byte_bits<NextSet>(bytes); }
ByteSet byte_set(const NextSet& next) { return copy_byte_bits<ByteSet>(next); }

Node* RuleTree::add(NodeKind kind, std::vector<Node*> children, Node::Detail detail) {
  return &nodes.emplace_back(Node{kind, std::move(detail), std::move(children), {}});
}

LiteralElement literal_element(const Literal& literal, std::size_t offset, bool binary) {
  const std::string_view rest = std::string_view(literal.bytes).substr(offset);
  const Decoded next = decode_element(rest, binary);
  return {element_set(next.code, literal.exact_case), next.size};
}

std::vector<CharSet> literal_elements(const Literal& literal, bool binary) {
  std::vector<CharSet> elements;
  for (std::size_t offset = 0; offset < literal.bytes.size();) {
    LiteralElement next = literal_element(literal, offset, binary);
    elements.push_back(std::move(next.set));
    offset += next.size;
  }
  return elements;
}

std::optional<CharSet> as_set(const Node& node, bool binary) {
  if (node.kind == NodeKind::set) return node.as<CharSet>();
  if (node.kind != NodeKind::literal) return std::nullopt;
  const auto& literal = node.as<Literal>();
  if (literal.bytes.size() != decode_element(literal.bytes, binary).size) return std::nullopt;
  return literal_element(literal, 0, binary).set;
}

bool holds_call(const Node& node) {
  return node.kind == NodeKind::call ||
         std::ranges::any_of(node.children, [](const Node* child) { return holds_call(*child); });
}

std::size_t most_kept(const Node& node) {
  constexpr std::size_t countless = 1 << 20;
  if (!node.facts.has(keeps_values)) return 0;
  const auto is = [&](auto... kinds) { return ((node.kind == kinds) || ...); };
  using enum NodeKind;
  if (is(call, guard, recheck, keep_pick, pick_value, loop, counted, records, to, thru)) return unbounded;
  std::size_t count = is(keep, keep_copy, collect) || (is(keep_value) && !node.as<Supply>().names_cell) ? 1 : 0;
  for (const Node* child : node.children) count += std::min(most_kept(*child), countless);
  if (is(repeat)) count *= std::min(node.counts().most, countless);
  return count < countless ? count : unbounded;
}

ByteSet first_bytes(const CharSet& set, bool binary) {
  ByteSet bytes = sure_bytes(set, binary);
  if (!needs_decoding(set, binary)) return bytes;
  if (const auto members = set.few_beyond_ascii(256)) {
    for (const char32_t code : *members) bytes.set(static_cast<unsigned char>(encode(code).front()));
    return bytes;
  }
  constexpr std::size_t first_lead_byte = 0xC2;
  return bytes | ~ByteSet() << (set.complemented() ? 0x80 : first_lead_byte);
}

}  // namespace parse
