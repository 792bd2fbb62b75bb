// Cuts a line into fields, as far as they are asked for.
#pragma once

#include <span>
#include <string>

#include "engine/scan/stop_map.hpp"
#include "engine/value/extent.hpp"
#include "engine/value/memory.hpp"

namespace parse::query {

class Cutter {
 public:
  // A space means runs of blanks.
  Cutter(std::string separator, bool cuts_at_newlines);

  void set_text(std::string_view text) {
    text_ = text;
    stops_.first = StopMap::nowhere;
  }
  // The last of so many fields is all the rest of the line.
  void limit_fields(std::size_t most) { most_ = most; }
  void set_line(Extent line) {
    count_ = 0;
    start_ = searched_ = line.begin;
    end_ = line.end;
    is_done_ = line.begin == line.end;
  }
  // Gives at least `wanted` fields, if the line has them.
  std::span<const std::string_view> fields(std::size_t wanted) {
    if (count_ < wanted && !is_done_) cut(wanted);
    return {fields_.data(), count_};
  }

 private:
  void cut(std::size_t wanted);
  std::uint64_t stops_from(std::size_t position);
  void add(std::size_t begin, std::size_t end);

  const std::string separator_;
  const bool cuts_at_runs_;
  SetTables first_bytes_;  // of what may part two fields
  StopMap stops_;

  std::string_view text_;
  BudgetVector<std::string_view> fields_;
  std::size_t count_ = 0;
  std::size_t most_ = static_cast<std::size_t>(-1);
  std::size_t start_ = 0;     // of the next field
  std::size_t searched_ = 0;  // the next field does not end before this
  std::size_t end_ = 0;
  bool is_done_ = true;
};

}  // namespace parse::query
