// The storage of a map!: a hash table that keeps its entries in the order in which they were added.
#pragma once

#include "engine/value/short_bytes.hpp"
#include "engine/value/value.hpp"

namespace parse {

// Keys are words, strings, binaries and scalars. All kinds of word are one key; other keys of different types differ.
// Without `exact_case`, a key stands for the oldest entry that differs from it only in case.
class Map final : public Container {
 public:
  struct Entry {
    Value key;  // a set-word for any word; unset once the entry is removed
    Value value;
    // Of a short string, so that finding it touches no other memory. The size is 0 for any other key.
    ShortBytes short_key = {};
    std::size_t short_size = 0;
  };

  static bool accepts_key(Type type);

  std::size_t size() const { return size_; }
  // Null if there is no such key. The pointer lasts until a key is added.
  Value* find(const Value& key, bool exact_case = false);
  const Entry* find_entry(const Value& key, bool exact_case = false) const;
  // Copies a new key that is a series. Throws Error for a type that cannot be a key.
  void put(const Value& key, Value value, bool exact_case = false);
  // The same two for a string! with these bytes.
  Value* find_string(std::string_view key, bool exact_case);
  void put_string(std::string_view key, Value value, bool exact_case);
  // Puts keys and values that alternate. Throws Error if the last key lacks its value.
  void put_all(std::span<const Value> keys_and_values, bool exact_case = true);
  bool remove(const Value& key, bool exact_case = false);
  void clear();

  // Calls `visit(key, value)` for each entry, in order. It must not add keys.
  template <typename Visit>
  void for_each(Visit visit) const {
    for (const Entry& entry : entries_) {
      if (!entry.key.is(Type::unset)) visit(entry.key, entry.value);
    }
  }

  // For `keys-of`, `values-of` and `to block!`. Keys are copies; `keys` gives words, and `body` set-words.
  BudgetVector<Value> keys() const;
  BudgetVector<Value> values() const;
  BudgetVector<Value> body() const;

  void visit_references(ReferenceVisitor& visitor) const override;
  void drop_references() override { clear(); }

 private:
  struct Bucket {
    std::uint32_t hash = 0;
    std::uint32_t entry = 0;  // its position plus one; 0 in an empty bucket
  };

  template <typename Matches>
  std::size_t locate(std::uint32_t hash, const Matches& matches) const;
  std::size_t locate_string(std::string_view key, std::uint32_t hash, bool exact_case) const;
  void add(Entry entry, std::uint32_t hash);
  void link(std::uint32_t hash, std::size_t position);
  void rebuild();

  BudgetVector<Entry> entries_;
  BudgetVector<Bucket> buckets_;
  std::size_t size_ = 0;
  // A key is often read and then set. The entry that a string last led to, and whether case mattered then.
  mutable std::size_t last_found_ = static_cast<std::size_t>(-1);
  mutable bool last_was_exact_ = false;
};

// What `make map!` gives for these keys and values.
Value make_map(std::span<const Value> keys_and_values = {});

inline Map& as_map(const Value& map) { return static_cast<Map&>(*map.heap_object()); }

}  // namespace parse
