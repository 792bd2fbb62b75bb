#include "engine/query/key_table.hpp"

#include <algorithm>
#include <limits>

#include "engine/value/error.hpp"

namespace parse::query {
namespace {

bool is_short(std::string_view key) { return key.size() - 1 < ShortBytes::most; }

bool are_same(std::string_view one, std::string_view other) {
  if (one.size() != other.size() || !is_short(one)) return one == other;
  const ShortBytes left(one.data(), one.size());
  const ShortBytes right(other.data(), other.size());
  return left.low() == right.low() && left.high() == right.high();
}

}  // namespace

std::uint32_t KeyTable::hash_of(std::string_view key) {
  if (!is_short(key)) return static_cast<std::uint32_t>(std::hash<std::string_view>()(key));
  const ShortBytes bytes(key.data(), key.size());
  constexpr std::uint64_t odd = 0x9E3779B97F4A7C15;
  const auto mixed = [](std::uint64_t bits) { return (bits ^ bits >> 32U) * odd; };
  return static_cast<std::uint32_t>(mixed(mixed(bytes.low() + key.size()) ^ bytes.high()) >> 32U);
}

std::size_t KeyTable::number_of(std::string_view key, std::uint32_t hash) {
  if (2 * size() >= slots_.size()) grow();
  const std::size_t mask = slots_.size() - 1;
  std::size_t place = hash & mask;
  for (; slots_[place].number != 0; place = (place + 1) & mask) {
    if (slots_[place].hash == hash && are_same(this->key(slots_[place].number - 1), key))
      return slots_[place].number - 1;
  }
  bytes_.add_bytes(key);
  ends_.push_back(bytes_.size());
  slots_[place] = {hash, static_cast<std::uint32_t>(size())};
  return size() - 1;
}

void KeyTable::grow() {
  if (slots_.size() > std::numeric_limits<std::uint32_t>::max())
    throw Error(ErrorKind::limit, "too-long", "there are more than two billion distinct values");
  BudgetVector<Slot> slots(std::max<std::size_t>(2 * slots_.size(), 64));
  // So that adding a key cannot fail halfway.
  ends_.reserve(slots.size() / 2);
  for (const Slot& slot : slots_) {
    if (slot.number == 0) continue;
    std::size_t place = slot.hash & (slots.size() - 1);
    while (slots[place].number != 0) place = (place + 1) & (slots.size() - 1);
    slots[place] = slot;
  }
  slots_ = std::move(slots);
}

// In a large table each key waits for memory three times. Looking ahead lets those waits overlap.
void KeyTable::number_all(const KeyTable& other, std::size_t count, BudgetVector<std::uint32_t>& numbers) {
  constexpr std::size_t step = 8;
  if (slots_.empty()) grow();
  numbers.resize(count);
  for (std::size_t number = 0; number < numbers.size(); ++number) numbers[number] = hash_of(other.key(number));
  const auto slot_of = [&](std::size_t number) -> const Slot& {
    return slots_[numbers[std::min(number, numbers.size() - 1)] & (slots_.size() - 1)];
  };
  for (std::size_t number = 0; number < numbers.size(); ++number) {
    __builtin_prefetch(&slot_of(number + 3 * step));
    if (const std::uint32_t known = slot_of(number + 2 * step).number) __builtin_prefetch(&ends_[known - 1]);
    if (const std::uint32_t known = slot_of(number + step).number) __builtin_prefetch(key(known - 1).data());
    numbers[number] = static_cast<std::uint32_t>(number_of(other.key(number), numbers[number]));
  }
}

void KeyTable::clear() {
  std::ranges::fill(slots_, Slot());
  ends_.clear();
  bytes_.clear();
}

}  // namespace parse::query
