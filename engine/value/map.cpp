// Open addressing over a list of entries. A removed entry keeps its bucket until the table is next rebuilt.
#include "engine/value/map.hpp"

#include <algorithm>

#include "engine/value/caseless.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/error.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/text.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

constexpr std::size_t fewest_buckets = 8;
constexpr std::size_t no_entry = static_cast<std::size_t>(-1);

Type stored_type(const Value& key) { return is_any_word(key.type()) ? Type::set_word : key.type(); }

std::uint64_t mixed(std::uint64_t hash, std::uint64_t word) {
  const Int128 product = Int128{hash ^ word ^ 0x243F6A8885A308D3} * 0x5851F42D4C957F2D;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

// It ignores the bit that tells the cases of ASCII letters apart. `seen` gathers all the bits.
std::uint64_t hash_ascii(std::string_view text, std::uint64_t& seen) {
  constexpr std::uint64_t case_bits = 0x2020202020202020;
  std::uint64_t hash = text.size();
  while (!text.empty()) {
    const std::size_t size = std::min(text.size(), ShortBytes::most);
    const ShortBytes part(text.data(), size);
    seen |= part.low() | part.high();
    hash = mixed(mixed(hash, part.low() | case_bits), part.high() | case_bits);
    text.remove_prefix(size);
  }
  return hash;
}

// Some letters beyond ASCII have their capital in ASCII, so such a text is hashed as its capitals are.
[[gnu::noinline]] std::uint64_t hash_of_capitals(std::string_view text) {
  std::string capitals;
  for (; !text.empty(); text.remove_prefix(decode(text).size)) capitals += encode(to_upper(decode(text).code));
  std::uint64_t seen = 0;
  return hash_ascii(capitals, seen);
}

std::uint64_t text_bits(std::string_view text) {
  std::uint64_t seen = 0;
  const std::uint64_t hash = hash_ascii(text, seen);
  if ((seen & 0x8080808080808080) == 0) return hash;
  return hash_of_capitals(text);
}

std::uint32_t folded(std::uint64_t bits) {
  return static_cast<std::uint32_t>(((bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15) >> 32);
}

std::uint64_t key_bits(const Value& key) {
  if (has_symbol(key.type())) return key.symbol().identity;
  if (key.is(Type::binary)) return std::hash<std::string_view>()(key.bytes());
  if (has_text(key.type())) return text_bits(key.bytes());
  if (key.is(Type::date)) return static_cast<std::uint64_t>(as_date(key).instant());
  if (is_nan(key) || (is_float(key.type()) && key.as_floating() == 0)) return 0;
  return key.first_payload() * 0x100000001B3 + key.second_payload();
}

std::uint32_t key_hash(const Value& key) { return folded(key_bits(key)); }

bool key_matches(const Value& stored, const Value& key, bool exact_case) {
  if (!stored.is(stored_type(key))) return false;
  if (has_symbol(key.type())) {
    return exact_case ? stored.symbol().spelling == key.symbol().spelling : stored.symbol() == key.symbol();
  }
  if (is_any_string(key.type()) && !exact_case) return equal_caseless(stored.bytes(), key.bytes());
  // As keys all NaNs are one, whatever their bits, since they are written alike.
  return is_nan(key) ? is_nan(stored) : equal(stored, key, Equality::strict);
}

bool has_short_key(const Map::Entry& entry, std::string_view key) {
  if (entry.short_size != key.size() || key.empty()) return false;
  const ShortBytes bytes(key.data(), key.size());
  return bytes.low() == entry.short_key.low() && bytes.high() == entry.short_key.high();
}

// A string is copied byte for byte, so that a short key does not keep a whole input alive.
Value key_to_store(const Value& key) {
  if (has_symbol(key.type())) return Value::word(key.symbol(), stored_type(key));
  if (has_text(key.type())) return Value::string(key.bytes(), key.type());
  return Value::immediate(key.type(), key.first_payload(), key.second_payload());
}

}  // namespace

bool Map::accepts_key(Type type) { return is_scalar(type) || has_symbol(type) || has_text(type); }

// Buckets are filled in the order of the entries, so the first match is the oldest.
template <typename Matches>
std::size_t Map::locate(std::uint32_t hash, const Matches& matches) const {
  if (buckets_.empty()) return no_entry;
  const std::size_t mask = buckets_.size() - 1;
  for (std::size_t at = hash & mask; buckets_[at].entry != 0; at = (at + 1) & mask) {
    const Bucket& bucket = buckets_[at];
    if (bucket.hash == hash && matches(entries_[bucket.entry - 1])) return bucket.entry - 1;
  }
  return no_entry;
}

std::size_t Map::locate_string(std::string_view key, std::uint32_t hash, bool exact_case) const {
  last_was_exact_ = exact_case;
  return last_found_ = locate(hash, [&](const Entry& entry) {
           return has_short_key(entry, key) ||
                  (entry.key.is(Type::string) &&
                   (exact_case ? entry.key.bytes() == key : equal_caseless(entry.key.bytes(), key)));
         });
}

[[gnu::flatten]] Value* Map::find_string(std::string_view key, bool exact_case) {
  const std::size_t position = size_ == 0 ? no_entry : locate_string(key, folded(text_bits(key)), exact_case);
  return position == no_entry ? nullptr : &entries_[position].value;
}

void Map::put_string(std::string_view key, Value value, bool exact_case) {
  if (last_found_ < entries_.size() && last_was_exact_ == exact_case && has_short_key(entries_[last_found_], key)) {
    entries_[last_found_].value = std::move(value);
    return;
  }
  const std::uint32_t hash = folded(text_bits(key));
  if (const std::size_t position = locate_string(key, hash, exact_case); position != no_entry) {
    entries_[position].value = std::move(value);
    return;
  }
  const bool is_short = !key.empty() && key.size() <= ShortBytes::most;
  add({Value::string(key), std::move(value), is_short ? ShortBytes(key.data(), key.size()) : ShortBytes(),
       is_short ? key.size() : 0},
      hash);
}

void Map::add(Entry entry, std::uint32_t hash) {
  if (2 * entries_.size() >= buckets_.size()) rebuild();
  entries_.push_back(std::move(entry));
  link(hash, entries_.size() - 1);
  ++size_;
}

void Map::link(std::uint32_t hash, std::size_t position) {
  const std::size_t mask = buckets_.size() - 1;
  std::size_t at = hash & mask;
  while (buckets_[at].entry != 0) at = (at + 1) & mask;
  buckets_[at] = {hash, static_cast<std::uint32_t>(position + 1)};
}

void Map::rebuild() {
  last_found_ = no_entry;
  buckets_ = BudgetVector<Bucket>(std::max(fewest_buckets, std::bit_ceil(3 * size_)));
  std::erase_if(entries_, [](const Entry& entry) { return entry.key.is(Type::unset); });
  for (std::size_t position = 0; position < entries_.size(); ++position) {
    link(key_hash(entries_[position].key), position);
  }
}

const Map::Entry* Map::find_entry(const Value& key, bool exact_case) const {
  if (!accepts_key(key.type())) return nullptr;
  const std::size_t position =
      key.is(Type::string)
          ? locate_string(key.bytes(), key_hash(key), exact_case)
          : locate(key_hash(key), [&](const Entry& entry) { return key_matches(entry.key, key, exact_case); });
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
  if (key.is(Type::string)) return put_string(key.bytes(), std::move(value), exact_case);
  if (Value* known = find(key, exact_case)) {
    *known = std::move(value);
  } else {
    add({key_to_store(key), std::move(value)}, key_hash(key));
  }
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
  last_found_ = no_entry;
  size_ = 0;
  entries_.clear();
  // A small table is often filled again at once.
  if (buckets_.size() == fewest_buckets) {
    std::fill_n(buckets_.begin(), fewest_buckets, Bucket());
  } else {
    buckets_.clear();
  }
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
