// Each place of one byte, in order. Listing many at once spares a call, and a branch that the processor cannot foresee,
// for each short line.
#pragma once

#include <utility>

#include "engine/scan/kernels.hpp"

namespace parse {

class BytePlaces {
 public:
  BytePlaces(std::string_view bytes, char byte, std::size_t from = 0) : bytes_(bytes), byte_(byte), listed_to_(from) {}

  // The size, once there are no more.
  std::size_t next() {
    while (taken_ == count_) {
      if (listed_to_ >= bytes_.size()) return bytes_.size();
      first_ = std::exchange(listed_to_, listed_to_ + window);
      count_ = kernels().list_byte(bytes_.substr(first_, window), byte_, offsets_.data());
      taken_ = 0;
    }
    return first_ + offsets_[taken_++];
  }

 private:
  static constexpr std::size_t window = 2048;

  const std::string_view bytes_;
  const char byte_;
  std::size_t listed_to_;
  std::size_t first_ = 0;
  std::size_t count_ = 0;
  std::size_t taken_ = 0;
  std::array<std::uint16_t, window + Kernels::spare_offsets> offsets_;
};

}  // namespace parse
