// The values that `mark-as` found in a record. They stay nodes over the input, and only those that are asked for are
// decoded or built.
#pragma once

#include "engine/eval/runtime.hpp"
#include "engine/interface/sink.hpp"
#include "engine/value/utf8.hpp"

namespace parse::query {

// Code gets numbers. What is only passed through keeps its digits.
enum class Purpose : bool { code, passing };

// A view of a string's bytes, which the cell keeps alive. Any other value as it is.
Cell holding_cell(Value value);

class Parts {
 public:
  // A node, and for a member that is a flag whether its name or its value is meant.
  struct Part {
    std::size_t node = no_match;
    bool is_name = false;

    explicit operator bool() const { return node != no_match; }
  };

  Parts(Runtime& runtime, bool is_binary) : runtime_(runtime), is_binary_(is_binary) {}

  // In another input, a function may give something else for the same text.
  void forget_readings() { ++input_; }
  // `words` give the meaning of nodes. One that is no word is the meaning itself.
  void reset(std::string_view text, std::span<const TreeNode> nodes, std::span<const Value> words) {
    text_ = text;
    nodes_ = nodes;
    words_ = words;
  }

  Part root() const { return {nodes_.empty() ? no_match : 0}; }
  // Of two members with one name, the last counts.
  Part member(Part map, std::string_view name);
  // From 1, or backwards from -1.
  Part item(Part list, std::int64_t number) const;
  // The members of a map that is the whole record, the items of such a list, or else the outermost parts.
  void list_fields(std::vector<Part>& values, std::vector<Part>& names) const;
  Cell cell(Part part, Purpose purpose);
  // As text, whatever it is.
  Cell name(std::size_t node) { return is_as_written(node) ? text_cell(text_in(content(node))) : decoded_name(node); }

 private:
  struct Reading {
    std::uint32_t label = 0;
    std::uint64_t input = 0;
    std::string text;
    Value value;
  };

  PartKind kind(std::size_t node) const { return kind_of(nodes_[node]); }
  bool is_inside(std::size_t inner, std::size_t outer) const {
    return inner < nodes_.size() && nodes_[inner].level > nodes_[outer].level;
  }
  std::size_t after(std::size_t node) const;
  std::size_t first_entry(std::size_t container) const;
  template <typename Visit>
  void for_each_member(std::size_t map, const Visit& visit) const;
  Extent content(std::size_t node) const {
    const std::size_t start = std::min<std::size_t>(nodes_[node].start, text_.size());
    const std::size_t end = std::min<std::size_t>(nodes_[node].end, text_.size());
    return kind(node) == PartKind::quoted && end - start >= 2 ? Extent{start + 1, end - 1} : Extent{start, end};
  }
  bool is_as_written(std::size_t node) const {
    return kind(node) >= PartKind::text && kind(node) <= PartKind::flag && !is_inside(node + 1, node);
  }
  Cell decoded_name(std::size_t node);
  std::string_view text_in(Extent extent) const { return {text_.data() + extent.begin, extent.size()}; }
  Cell text_of(std::size_t node);
  Value nested(std::size_t node, Purpose purpose);
  Value meaning(std::size_t node);
  Value number_at_end(const Value& word, std::string_view bytes);

  Runtime& runtime_;
  const bool is_binary_;
  std::uint64_t input_ = 0;
  std::size_t open_names_ = 0;
  std::string_view text_;
  std::span<const TreeNode> nodes_;
  std::span<const Value> words_;
  std::vector<Reading> readings_;  // what functions gave lately, by the hash of the text
};

}  // namespace parse::query
