// Cuts a line into fields, as far as they are asked for.
#pragma once

#include <string>

#include <span>
#include "engine/scan/kernels.hpp"
#include "engine/value/memory.hpp"

namespace parse::query {

class Cutter {
 public:
  // A space means runs of blanks.
  Cutter(std::string separator, bool cuts_at_newlines);

  // `spare` bytes after the text may be read, which is quicker than to stop short of them.
  void reset(std::string_view text, std::size_t spare) {
    text_ = text;
    spare_ = spare;
    fields_.clear();
    start_ = marked_ = 0;
    stops_ = 0;
    is_done_ = text.empty();
  }
  // At least so many, if the line has them.
  std::span<const std::string_view> fields(std::size_t wanted) {
    if (fields_.size() < wanted && !is_done_) cut(wanted);
    return fields_;
  }

 private:
  void cut(std::size_t wanted);
  bool mark_more();

  const std::string separator_;
  const bool cuts_at_runs_;
  const Kernels& kernels_ = kernels();
  SetTables first_bytes_;  // of what may part two fields

  std::string_view text_;
  std::size_t spare_ = 0;
  BudgetVector<std::string_view> fields_;
  std::size_t start_ = 0;    // of the next field
  std::size_t marked_ = 0;   // the end of the stretch that `stops_` covers
  std::uint64_t stops_ = 0;  // a bit for each of those bytes that is still ahead
  bool is_done_ = true;
};

}  // namespace parse::query
