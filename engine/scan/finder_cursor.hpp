// A finder that goes through one piece of input. Where shapes are dense, starting a search for each costs more than the
// search, so the candidates of a whole window are marked at once.
#pragma once

#include "engine/scan/finder.hpp"

namespace parse {

// It belongs to one thread.
class FinderCursor {
 public:
  // The piece must not change until the next call.
  void reset(const Finder* finder, std::string_view piece) {
    finder_ = finder;
    piece_ = piece;
    searched_from_ = first_marked_ = nowhere;
    near_finds_ = 0;
  }

  // As `Finder::find`, for any bytes. In a part of the piece, it may also give a shape that goes on beyond that part.
  std::size_t find(std::string_view bytes, std::size_t from) {
    const std::size_t offset =
        reinterpret_cast<std::uintptr_t>(bytes.data()) - reinterpret_cast<std::uintptr_t>(piece_.data());
    if (offset >= piece_.size() || bytes.size() > piece_.size() - offset) return finder_->find(bytes, from);
    if (offset + from < searched_from_ || offset + from > found_) found_ = search(searched_from_ = offset + from);
    return std::min(found_ - offset, bytes.size());
  }

 private:
  static constexpr std::size_t nowhere = std::size_t{1} << 63U;

  std::size_t search(std::size_t from);
  std::size_t next_marked(std::size_t from) const;

  const Finder* finder_ = nullptr;
  std::string_view piece_;
  std::size_t searched_from_ = nowhere;  // no shape begins from there to `found_`
  std::size_t found_ = 0;
  std::size_t near_finds_ = 0;  // in a row
  std::size_t first_marked_ = nowhere;
  Marks marks_;
};

}  // namespace parse
