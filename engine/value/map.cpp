// Open addressing over a list of entries. A removed entry keeps its bucket until the table is next rebuilt.
#include "engine/value/map.hpp"

#include <algorithm>

#include "engine/value/caseless.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/error.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

constexpr std::size_t no_entry = static_cast<std::size_t>(-1);

Type stored_type(const Value& key) { return is_any_word(key.type()) ? Type::set_word : key.type(); }

std::uint64_t key_bits(const Value& key) {
  if (has_symbol(key.type())) return key.symbol().identity;
  if (key.is(Type::binary)) return std::hash<std::string_view>()(key.bytes());
  if (has_text(key.type())) return hash_caseless(key.bytes());
  if (key.is(Type::date)) return static_cast<std::uint64_t>(as_date(key).instant());
  if (is_float(key.type()) && key.as_floating() == 0) return 0;
  return key.first_payload() * 0x100000001B3 + key.second_payload();
}

std::uint32_t key_hash(const Value& key) {
  const std::uint64_t bits = key_bits(key);
  return static_cast<std::uint32_t>(((bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15) >> 32);
}

bool key_matches(const Value& stored, const Value& key, bool exact_case) {
  if (!stored.is(stored_type(key))) return false;
  if (has_symbol(key.type())) {
    return exact_case ? stored.symbol().spelling == key.symbol().spelling : stored.symbol() == key.symbol();
  }
  if (is_any_string(key.type()) && !exact_case) return equal_caseless(stored.bytes(), key.bytes());
  return equal(stored, key, Equality::strict) || equal(stored, key, Equality::same);
}

// A string is copied byte for byte, so that a short key does not keep a whole input alive.
Value key_to_store(const Value& key) {
  if (has_symbol(key.type())) return Value::word(key.symbol(), stored_type(key));
  if (has_text(key.type())) return Value::string(key.bytes(), key.type());
  return Value::immediate(key.type(), key.first_payload(), key.second_payload());
}

}  // namespace

bool Map::accepts_key(Type type) {
  return (type >= Type::integer && type <= Type::date) || has_symbol(type) || has_text(type);
}

// Buckets are filled in the order of the entries, so the first match is the oldest.
std::size_t Map::locate(const Value& key, std::uint32_t hash, bool exact_case) const {
  if (buckets_.empty()) return no_entry;
  const std::size_t mask = buckets_.size() - 1;
  for (std::size_t at = hash & mask; buckets_[at].entry != 0; at = (at + 1) & mask) {
    const Bucket& bucket = buckets_[at];
    if (bucket.hash == hash && key_matches(entries_[bucket.entry - 1].key, key, exact_case)) return bucket.entry - 1;
  }
  return no_entry;
}

void Map::link(std::uint32_t hash, std::size_t position) {
  const std::size_t mask = buckets_.size() - 1;
  std::size_t at = hash & mask;
  while (buckets_[at].entry != 0) at = (at + 1) & mask;
  buckets_[at] = {hash, static_cast<std::uint32_t>(position + 1)};
}

void Map::rebuild() {
  constexpr std::size_t fewest_buckets = 8;
  buckets_ = BudgetVector<Bucket>(std::max(fewest_buckets, std::bit_ceil(3 * size_)));
  std::erase_if(entries_, [](const Entry& entry) { return entry.key.is(Type::unset); });
  for (std::size_t position = 0; position < entries_.size(); ++position) {
    link(key_hash(entries_[position].key), position);
  }
}

const Map::Entry* Map::find_entry(const Value& key, bool exact_case) const {
  if (!accepts_key(key.type())) return nullptr;
  const std::size_t position = locate(key, key_hash(key), exact_case);
  return position == no_entry ? nullptr : &entries_[position];
}

Value* Map::find(const Value& key, bool exact_case) {
  const Entry* const entry = find_entry(key, exact_case);
  return entry == nullptr ? nullptr : &entries_[static_cast<std::size_t>(entry - entries_.data())].value;
}

void Map::put(const Value& key, Value value, bool exact_case) {
  if (!accepts_key(key.type())) {
    throw Error(ErrorKind::script, "invalid-type", std::string(type_name(key.type())) + " cannot be the key of a map");
  }
  const std::uint32_t hash = key_hash(key);
  if (const std::size_t position = locate(key, hash, exact_case); position != no_entry) {
    entries_[position].value = std::move(value);
    return;
  }
  Entry entry{key_to_store(key), std::move(value)};
  if (2 * entries_.size() >= buckets_.size()) rebuild();
  entries_.push_back(std::move(entry));
  link(hash, entries_.size() - 1);
  ++size_;
}

void Map::put_all(std::span<const Value> keys_and_values, bool exact_case) {
  if (keys_and_values.size() % 2 != 0) throw Error(ErrorKind::script, "invalid-arg", "the map's last key has no value");
  for (std::size_t index = 0; index < keys_and_values.size(); index += 2) {
    put(keys_and_values[index], keys_and_values[index + 1], exact_case);
  }
}

bool Map::remove(const Value& key, bool exact_case) {
  const Entry* const entry = find_entry(key, exact_case);
  if (entry == nullptr) return false;
  --size_;
  entries_[static_cast<std::size_t>(entry - entries_.data())] = {};
  return true;
}

void Map::clear() {
  size_ = 0;
  buckets_.clear();
  entries_.clear();
}

BudgetVector<Value> Map::keys() const {
  BudgetVector<Value> all;
  all.reserve(size_);
  for_each([&](const Value& key, const Value& /*value*/) {
    all.push_back(key.is(Type::set_word) ? key.as_type(Type::word) : shallow_copy(key));
  });
  return all;
}

BudgetVector<Value> Map::values() const {
  BudgetVector<Value> all;
  all.reserve(size_);
  for_each([&](const Value& /*key*/, const Value& value) { all.emplace_back(value).set(Value::new_line, false); });
  return all;
}

BudgetVector<Value> Map::body() const {
  BudgetVector<Value> all;
  all.reserve(2 * size_);
  for_each([&](const Value& key, const Value& value) {
    all.emplace_back(shallow_copy(key)).set(Value::new_line);
    all.emplace_back(value).set(Value::new_line, false);
  });
  return all;
}

void Map::visit_references(ReferenceVisitor& visitor) const {
  for (const Entry& entry : entries_) {
    entry.key.visit_reference(visitor);
    entry.value.visit_reference(visitor);
  }
}

Value make_map(std::span<const Value> keys_and_values) {
  Value map = Value::holding(Type::map, *new Map);
  as_map(map).put_all(keys_and_values);
  return map;
}

}  // namespace parse
