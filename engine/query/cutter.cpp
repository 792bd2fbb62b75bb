#include "engine/query/cutter.hpp"

#include <bit>
#include <cstring>

namespace parse::query {
namespace {

constexpr const char* blanks = " \t\n";

}  // namespace

Cutter::Cutter(std::string separator, bool cuts_at_newlines)
    : separator_(std::move(separator)), cuts_at_runs_(separator_ == " ") {
  for (const char byte : cuts_at_runs_ ? blanks : separator_.substr(0, 1) + (cuts_at_newlines ? "\n" : ""))
    first_bytes_.add(byte);
}

// A bit for each of the next bytes of the line, of `StopMap::sure_bits` at most.
inline std::uint64_t Cutter::stops_from(std::size_t position) {
  if (position - stops_.first >= StopMap::positions) stops_.fill(first_bytes_, text_, position);
  const std::size_t offset = position - stops_.first;
  std::uint64_t bits = 0;
  std::memcpy(&bits, &stops_.bits[offset / 8], sizeof bits);
  static_assert(std::endian::native == std::endian::little);
  return bits >> offset % 8 & ((std::uint64_t{1} << std::min(end_ - position, StopMap::sure_bits)) - 1);
}

inline void Cutter::add(std::size_t begin, std::size_t end) {
  if (count_ == fields_.size()) fields_.resize(2 * count_ + 16);
  fields_[count_++] = {text_.data() + begin, end - begin};
}

void Cutter::cut(std::size_t wanted) {
  const std::size_t size = separator_.size();
  for (; searched_ < end_; searched_ += StopMap::sure_bits) {
    for (std::uint64_t stops = stops_from(searched_); stops != 0; stops &= stops - 1) {
      const std::size_t stop = searched_ + static_cast<std::size_t>(std::countr_zero(stops));
      const bool is_longer =
          size > 1 && stop >= start_ && text_.substr(stop, std::min(size, end_ - stop)) == separator_;
      if (size > 1 && !is_longer && (stop < start_ || text_[stop] != '\n')) continue;
      if (stop > start_ && count_ + 1 == most_) {
        end_ = text_.find_last_not_of(blanks, end_ - 1) + 1;
        searched_ = end_;
        break;
      }
      if (!cuts_at_runs_ || stop > start_) add(start_, stop);
      start_ = stop + (is_longer ? size : 1);
      if (count_ < wanted) continue;
      searched_ = start_;
      return;
    }
  }
  if (!cuts_at_runs_ || start_ < end_) add(start_, end_);
  is_done_ = true;
}

}  // namespace parse::query
