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

std::size_t KeyTable::append(std::string_view key) {
  constexpr std::size_t most = std::numeric_limits<std::uint32_t>::max();
  const std::size_t start = keys_.size() / sizeof(Head) + 1;
  if (start > most || key.size() > most || size() > most / 2)
    throw Error(ErrorKind::limit, "too-long", "there are too many distinct values, or one is too long");
  const Head head{static_cast<std::uint32_t>(size()), static_cast<std::uint32_t>(key.size())};
  char* const room = keys_.extend((key.size() + 2 * sizeof(Head) - 1) / sizeof(Head) * sizeof(Head));
  store_word(room, head);
  copy_bytes(room + sizeof(Head), key);
  starts_.push_back(static_cast<std::uint32_t>(start));
  return head.number;
}

std::size_t KeyTable::number_of(std::string_view key, std::uint32_t hash) {
  if (2 * size() >= slots_.size()) grow();
  const std::size_t mask = slots_.size() - 1;
  std::size_t place = hash & mask;
  for (; slots_[place].start != 0; place = (place + 1) & mask) {
    if (slots_[place].hash == hash && are_same(key_at(slots_[place].start), key))
      return head_at(slots_[place].start).number;
  }
  const std::size_t number = append(key);
  slots_[place] = {hash, starts_.back()};
  has_slots_in_use_ = true;
  return number;
}

void KeyTable::grow() {
  BudgetVector<Slot> slots(std::max<std::size_t>(2 * slots_.size(), 64));
  for (const Slot& slot : slots_) {
    if (slot.start == 0) continue;
    std::size_t place = slot.hash & (slots.size() - 1);
    while (slots[place].start != 0) place = (place + 1) & (slots.size() - 1);
    slots[place] = slot;
  }
  slots_ = std::move(slots);
}

// In a large table each key waits for memory twice. Looking ahead lets those waits overlap.
void KeyTable::number_all(const KeyTable& other, std::size_t count, BudgetVector<std::uint32_t>& numbers) {
  constexpr std::size_t step = 16;
  if (slots_.empty()) grow();
  numbers.resize(count);
  for (std::size_t number = 0; number < count; ++number) numbers[number] = hash_of(other.key(number));
  for (std::size_t number = 0; number < count; ++number) {
    if (number + 2 * step < count) {
      const std::size_t mask = slots_.size() - 1;
      __builtin_prefetch(&slots_[numbers[number + 2 * step] & mask]);
      const std::uint32_t hash = numbers[number + step];
      // Nearly every key is in its own slot or the next.
      const Slot* slot = &slots_[hash & mask];
      slot = &slots_[(hash + (slot->hash != hash ? 1 : 0)) & mask];
      __builtin_prefetch(bytes_at(std::max(slot->start, 1U) - 1));
    }
    numbers[number] = static_cast<std::uint32_t>(number_of(other.key(number), numbers[number]));
  }
}

void KeyTable::clear() {
  if (std::exchange(has_slots_in_use_, false)) std::ranges::fill(slots_, Slot());
  starts_.clear();
  keys_.clear();
}

}  // namespace parse::query
