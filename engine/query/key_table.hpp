// Numbers distinct keys in the order in which they first come.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/query/packing.hpp"

namespace parse::query {

class KeyTable {
 public:
  std::size_t size() const { return ends_.size(); }
  std::string_view key(std::size_t number) const {
    const std::size_t begin = number == 0 ? 0 : ends_[number - 1];
    return {bytes_.view().data() + begin, ends_[number] - begin};
  }

  // A key that is new gets the size as its number.
  std::size_t number_of(std::string_view key) { return number_of(key, hash_of(key)); }
  // The same for the first so many keys of the other.
  void number_all(const KeyTable& other, std::size_t count, BudgetVector<std::uint32_t>& numbers);
  // True if the key is new.
  bool add(std::string_view key) {
    const std::size_t known = size();
    return number_of(key) == known;
  }
  void clear();

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t number = 0;  // plus one; 0 in an empty slot
  };

  static std::uint32_t hash_of(std::string_view key);
  std::size_t number_of(std::string_view key, std::uint32_t hash);
  void grow();

  BudgetVector<Slot> slots_;
  BudgetVector<std::size_t> ends_;
  Packer bytes_;
};

}  // namespace parse::query
