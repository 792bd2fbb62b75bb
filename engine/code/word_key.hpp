// The identity of the slot that a word refers to.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <unordered_set>

#include "engine/value/context.hpp"

namespace parse {

struct WordKey {
  explicit WordKey(const Value& word)
      : context(word.context()), number(context != nullptr ? word.slot() : word.symbol().identity) {}
  WordKey(const Context& owner, std::size_t slot) : context(&owner), number(slot) {}
  bool operator==(const WordKey&) const = default;

  struct Hash {
    std::size_t operator()(const WordKey& key) const { return std::hash<const void*>()(key.context) + key.number; }
  };

  const Context* context;
  std::size_t number;
};

// Gives `words.size()` if the word is not among them.
inline std::size_t position_among(const Value& word, std::span<const Value> words) {
  const auto found = std::ranges::find(words, WordKey(word), [](const Value& each) { return WordKey(each); });
  return static_cast<std::size_t>(found - words.begin());
}

inline bool is_among(const Value& word, std::span<const Value> words) {
  return position_among(word, words) < words.size();
}

using WordSet = std::unordered_set<WordKey, WordKey::Hash>;

}  // namespace parse
