// Replacements in a text, which are made all at once.
#pragma once

#include <span>
#include <string>

#include "engine/interface/sink.hpp"

namespace parse::document {

class Splices {
 public:
  void replace(Extent old, std::string text) { pending_.push_back({old, std::move(text)}); }
  void insert(std::size_t offset, std::string text) { replace({offset, offset}, std::move(text)); }
  void remove(Extent old) {
    if (old.size() > 0) replace(old, "");
  }
  // Puts those since the last call in order. Removals that overlap become one, and what lies within another is lost.
  void settle();

  // These are about the settled ones.
  bool empty() const { return edits_.empty(); }
  std::string_view written() const { return written_; }
  BudgetString apply(std::string_view text) const;
  // Where a part of the old text begins in the new one, unless it touches a splice.
  std::optional<std::size_t> moved(Extent old) const;
  bool is_touched_afterwards(Extent part) const;
  // Given the edits that led to the old text, those that lead from the same original to the new one.
  BudgetVector<Edit> after(std::span<const Edit> earlier) const;

 private:
  struct Pending {
    Extent old;
    std::string text;
  };

  std::vector<Pending> pending_;
  BudgetVector<Edit> edits_;
  BudgetVector<std::size_t> new_ends_;
  BudgetString written_;
};

}  // namespace parse::document
