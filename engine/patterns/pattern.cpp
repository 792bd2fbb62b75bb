#include "engine/patterns/pattern.hpp"

#include <unordered_map>

#include "engine/value/letters.hpp"

namespace parse {

CharSet word_characters(bool binary) { return binary ? ascii_word_characters() : letters() | ascii_word_characters(); }

bool may_end_match(MatchEnd end, std::string_view text, std::size_t position, bool binary) {
  if (end == MatchEnd::anywhere || position == text.size()) return true;
  return end == MatchEnd::word &&
         !is_word_character(decode(text.substr(position, binary ? 1 : longest_character)).code);
}

std::shared_ptr<Searcher> searcher_for(const SharedPattern& pattern) {
  constexpr std::size_t most_kept = 64;
  thread_local std::unordered_map<SharedPattern, std::shared_ptr<Searcher>> kept;
  if (const auto known = kept.find(pattern); known != kept.end()) return known->second;
  if (kept.size() == most_kept) kept.clear();
  return kept.emplace(pattern, pattern->make_searcher()).first->second;
}

}  // namespace parse
