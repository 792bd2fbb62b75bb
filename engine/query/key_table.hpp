// Numbers distinct keys in the order in which they first come.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/value/growing_bytes.hpp"

namespace parse::query {

class KeyTable {
 public:
  std::size_t size() const { return starts_.size(); }
  std::string_view key(std::size_t number) const { return key_at(starts_[number]); }

  // A key that is new gets the size as its number.
  std::size_t number_of(std::string_view key) { return number_of(key, hash_of(key)); }
  // Takes the key for a new one, without looking. A table is filled either in this way or in the others.
  std::size_t append(std::string_view key);
  // As `number_of`, for the first so many keys of the other.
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
    std::uint32_t start = 0;  // 0 in an empty slot
  };
  // The bytes of a key follow this, so that finding it touches only them and its slot.
  struct Head {
    std::uint32_t number;
    std::uint32_t size;
  };

  // A start is the offset of a key's bytes, in units of the size of a head.
  const char* bytes_at(std::uint32_t start) const { return keys_.view().data() + std::size_t{start} * sizeof(Head); }
  Head head_at(std::uint32_t start) const { return load_word<Head>(bytes_at(start) - sizeof(Head)); }
  std::string_view key_at(std::uint32_t start) const { return {bytes_at(start), head_at(start).size}; }

  static std::uint32_t hash_of(std::string_view key);
  std::size_t number_of(std::string_view key, std::uint32_t hash);
  void grow();

  BudgetVector<Slot> slots_;
  bool has_slots_in_use_ = false;
  BudgetVector<std::uint32_t> starts_;
  GrowingBytes keys_;
};

}  // namespace parse::query
