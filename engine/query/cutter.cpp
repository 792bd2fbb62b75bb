#include "engine/query/cutter.hpp"

#include <bit>

namespace parse::query {
namespace {

constexpr std::size_t stretch = 64;

}  // namespace

Cutter::Cutter(std::string separator, bool cuts_at_newlines)
    : separator_(std::move(separator)), cuts_at_runs_(separator_ == " ") {
  for (const char byte : cuts_at_runs_ ? " \t\n" : separator_.substr(0, 1) + (cuts_at_newlines ? "\n" : ""))
    first_bytes_.add(byte);
}

bool Cutter::mark_more() {
  if (marked_ >= text_.size()) return false;
  const std::string_view bytes = text_.substr(marked_, stretch);
  std::array<std::uint8_t, stretch / 8> bits{};
  kernels_.mark_set(first_bytes_, {bytes.data(), std::min(stretch, bytes.size() + spare_)}, bits.data());
  static_assert(std::endian::native == std::endian::little);
  stops_ = std::bit_cast<std::uint64_t>(bits) & ~std::uint64_t{0} >> (stretch - bytes.size());
  marked_ += stretch;
  return true;
}

void Cutter::cut(std::size_t wanted) {
  const std::size_t size = separator_.size();
  while (fields_.size() < wanted) {
    if (stops_ == 0) {
      if (mark_more()) continue;
      if (!cuts_at_runs_ || start_ < text_.size()) fields_.push_back(text_.substr(start_));
      is_done_ = true;
      return;
    }
    const std::size_t stop = marked_ - stretch + static_cast<std::size_t>(std::countr_zero(stops_));
    stops_ &= stops_ - 1;
    const bool is_longer = size > 1 && stop >= start_ && text_.substr(stop, size) == separator_;
    if (size > 1 && !is_longer && (stop < start_ || text_[stop] != '\n')) continue;
    if (!cuts_at_runs_ || stop > start_) fields_.emplace_back(text_.data() + start_, stop - start_);
    start_ = stop + (is_longer ? size : 1);
  }
}

}  // namespace parse::query
