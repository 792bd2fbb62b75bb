// Packed rows in the order of their keys. Each thread sorts runs of them, and the runs are merged as they are read.
#pragma once

#include <functional>

#include "engine/query/packing.hpp"

namespace parse::query {

class SortedRows {
 public:
  // Only the first so many are wanted.
  explicit SortedRows(std::size_t most) : most_(most) {}

  // False for a row that cannot be among the first.
  bool wants(std::string_view key) const { return !has_cutoff_ || key < cutoff_; }
  void add(std::string_view key, const Row& row);
  // Sorts what has been added since the last call.
  void end_run();
  void absorb(SortedRows& later);
  void clear();

  // Of two rows with the same key, the one that came first is first.
  void for_each(const std::function<void(std::string_view row)>& visit);

 private:
  void merge(const std::function<void(std::string_view entry)>& visit) const;
  void add_run(BudgetString run, std::size_t rows);

  std::size_t most_;
  Packer open_;
  Packer row_;
  std::size_t open_rows_ = 0;
  BudgetVector<BudgetString> runs_;
  std::size_t rows_ = 0;
  BudgetString cutoff_;
  bool has_cutoff_ = false;
};

}  // namespace parse::query
