// The logged parts of a document, seen as the values that they stand for.
//
// The log follows the text, and values need not: a table may be spread over sections and dotted keys, and a later
// member may hide an earlier one. So a value is an `Item`, with all the entries that make it up. Items are made on the
// way down a path, and last until that comes back.
#pragma once

#include <span>
#include <string>

#include "engine/document/path.hpp"
#include "engine/query/parts.hpp"
#include "engine/state/node_log.hpp"

namespace parse::document {

inline constexpr std::string_view text_member = "#text";

// A member or an item as it is written. These are numbers of nodes.
struct Entry {
  std::size_t container = no_match;  // none for a whole document
  std::size_t first = 0;             // the `member` around it, or else its first node
  std::size_t value = 0;
};

// An entry, of whose names those before `next` lead to an item.
struct Share {
  bool is_whole() const { return next == no_match; }

  Entry entry;
  std::size_t next = no_match;
};

struct Item {
  enum class Shape : std::uint8_t {
    scalar,
    map,
    list,
    text,  // of an element
  };

  const Entry& entry() const { return shares.back().entry; }

  Shape shape = Shape::scalar;
  std::span<const Share> shares;
  std::span<const Share> hidden = {};  // earlier members of the same name
  const Item* parent = nullptr;
  std::optional<std::string_view> name = {};
  Place place = {};
  std::optional<Place> among_namesakes = {};  // for an element
};

// A reference to a lambda, which must outlive it.
template <typename Argument>
class Visit {
 public:
  template <typename Lambda>
  Visit(const Lambda& lambda)  // NOLINT(google-explicit-constructor)
      : lambda_(&lambda),
        call_([](const void* self, const Argument& argument) { (*static_cast<const Lambda*>(self))(argument); }) {}
  void operator()(const Argument& argument) const { call_(lambda_, argument); }

 private:
  const void* lambda_;
  void (*call_)(const void*, const Argument&);
};

class Outline {
 public:
  struct Wanted {
    std::optional<std::string_view> name = {};  // then places count only the members of that name
    bool counts_items = false;
    bool names_text = false;       // so that an element has one, even if it is empty or all there is
    bool joins_namesakes = false;  // several elements of one name come as a list
  };

  Outline(Runtime& runtime, bool is_binary) : parts_(runtime, is_binary), is_binary_(is_binary) {}

  // The nodes count from the start of the subject. All extents here count from that of the piece.
  void reset(std::string_view piece, Extent subject, std::span<const TreeNode> nodes, std::span<const Value> words);

  bool is_binary() const { return is_binary_; }
  std::string_view piece() const { return piece_; }
  Extent subject() const { return subject_; }
  std::span<const TreeNode> nodes() const { return nodes_; }
  std::span<const Value> words() const { return words_; }
  query::Parts& parts() { return parts_; }

  PartKind kind(std::size_t node) const { return kind_of(nodes_[node]); }
  // The kind of part that holds the children of the item. A map that only longer names imply counts as a section.
  PartKind container_kind(const Item& item) const {
    const Share& first = item.shares.front();
    return first.is_whole() ? kind(first.entry.value) : PartKind::section;
  }
  bool is_open(std::size_t node) const { return NodeLog::is_open(nodes_[node]); }
  // All nodes are inside `no_match`.
  bool is_inside(std::size_t inner, std::size_t outer) const {
    return inner < nodes_.size() && (outer == no_match || nodes_[inner].level > nodes_[outer].level);
  }
  std::size_t after(std::size_t node) const {
    std::size_t next = node + 1;
    while (is_inside(next, node)) ++next;
    return next;
  }
  Extent extent(std::size_t node) const {
    return {subject_.begin + nodes_[node].start, subject_.begin + nodes_[node].end};
  }
  Extent extent(const Entry& entry) const {
    return {extent(entry.first).begin, extent(kind(entry.first) == PartKind::member ? entry.first : entry.value).end};
  }
  std::string_view text(Extent extent) const { return piece_.substr(extent.begin, extent.size()); }
  // The nodes of its names.
  std::vector<std::size_t> names(const Entry& entry) const;

  void for_each_entry(std::size_t container, Visit<Entry> visit) const;
  std::vector<Entry> entries(std::size_t container) const;
  // The parts of an element that are no members.
  std::vector<std::size_t> pieces(std::size_t element) const;
  // Between child elements, white space is only layout.
  std::vector<std::size_t> pieces_of_text(std::size_t element);
  Cell scalar(const Item& item);

  void for_each_document(Visit<Item> visit);
  void for_each_child(const Item& item, const Wanted& wanted, Visit<Item> visit);

  // The names of the items, where a list is taken for a map.
  std::vector<std::string> columns;

 private:
  struct Member;

  std::size_t first_name(const Entry& entry) const;
  Share after_name(const Share& share) const;
  Item item_of(std::span<const Share> shares) const;
  Item value_of_group(std::span<const Share> group) const;
  bool starts_item(const Share& share) const;
  void for_each_item(const Item& list, const Wanted& wanted, Visit<Item> visit);
  void for_each_member(const Item& map, const Wanted& wanted, Visit<Item> visit);
  static std::size_t link_namesakes(std::span<Member> members, bool have_one_name);

  query::Parts parts_;
  const bool is_binary_;
  std::string_view piece_;
  Extent subject_;
  std::span<const TreeNode> nodes_;
  std::span<const Value> words_;
};

constexpr bool is_sectional(PartKind kind) { return kind == PartKind::section || kind == PartKind::item; }
constexpr bool is_container(PartKind kind) {
  return kind == PartKind::map || kind == PartKind::list || kind == PartKind::element || is_sectional(kind);
}
inline bool is_white(std::string_view text) { return text.find_first_not_of(" \t\r\n") == std::string_view::npos; }

}  // namespace parse::document
