#include "engine/document/plain_record.hpp"

#include "engine/value/depth.hpp"

namespace parse::document {

// The item's nodes as they stand in the log, or none if they must be rearranged.
std::span<const TreeNode> PlainRecord::as_logged(const Item& item) const {
  const std::size_t node = item.entry().value;
  const bool is_row = item.shape == Item::Shape::map && outline_.kind(node) == PartKind::list;
  if (item.shares.size() > 1 || !item.shares.front().is_whole() || is_row) return {};
  std::size_t end = node;
  do {
    if (is_layout(outline_.kind(end))) return {};
  } while (outline_.is_inside(++end, node));
  return outline_.nodes().subspan(node, end - node);
}

MatchRecord PlainRecord::of(const Item& item) {
  const Extent extent{outline_.extent(item.shares.front().entry.value).begin, outline_.extent(item.entry().value).end};
  MatchRecord record{
      .extent = extent, .subject = outline_.subject(), .nodes = as_logged(item), .part_words = outline_.words()};
  if (!record.nodes.empty()) return record;
  nodes_.clear();
  words_.assign(outline_.words().begin(), outline_.words().end());
  add(item, 0);
  record.nodes = nodes_;
  record.part_words = words_;
  return record;
}

void PlainRecord::add(const Item& item, std::uint32_t level) {
  if (item.shape == Item::Shape::text) return add_text(outline_.scalar(item), level);
  if (item.shape == Item::Shape::scalar) {
    const std::size_t node = item.entry().value;
    for (TreeNode copy : outline_.nodes().subspan(node, outline_.after(node) - node)) {
      copy.level += level - outline_.nodes()[node].level;
      nodes_.push_back(copy);
    }
    return;
  }
  const DepthGuard guard("a value");
  const bool is_map = item.shape == Item::Shape::map;
  nodes_.push_back({static_cast<std::uint32_t>(is_map ? PartKind::map : PartKind::list), level, 0, 0});
  outline_.for_each_child(item, {.joins_namesakes = true}, [&](const Item& child) {
    // A flag is its own name.
    if (is_map && (child.shape != Item::Shape::scalar || outline_.kind(child.entry().value) != PartKind::flag))
      add_text(text_cell(child.name.value_or("")), level + 1);
    add(child, level + 1);
  });
}

void PlainRecord::add_text(const Cell& text, std::uint32_t level) {
  const std::string_view subject = outline_.text(outline_.subject());
  const std::size_t start =
      reinterpret_cast<std::uintptr_t>(text.data.data()) - reinterpret_cast<std::uintptr_t>(subject.data());
  if (start < subject.size())
    return nodes_.push_back({static_cast<std::uint32_t>(PartKind::text), level, start, start + text.data.size()});
  nodes_.push_back({static_cast<std::uint32_t>(static_cast<std::size_t>(PartKind::word) + words_.size()), level, 0, 0});
  words_.push_back(Value::string(text.data));
}

}  // namespace parse::document
