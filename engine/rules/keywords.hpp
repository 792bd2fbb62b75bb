// The words of the dialect.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/value/value.hpp"

namespace parse {

// clang-format off
enum class Keyword : std::uint8_t {
  plain,
  // Red's keywords, which are reserved.
  bar, skip, none, end, quote, opt, negate, ahead, any, some, repeat_while, to, thru, condition, into, fail, stop, reject,
  match_case, set, copy, collect, keep, remove, insert, change,
  // Added words, which count only while the word has no value.
  behind, line_start, line_end, boundary, commit, parse_name,
  // Options, which count only after their keyword.
  only, pick, after,
};

inline constexpr std::array<std::string_view, 36> keyword_names{
  "",
  "|", "skip", "none", "end", "quote", "opt", "not", "ahead", "any", "some", "while", "to", "thru", "if", "into", "fail", "break", "reject",
  "case", "set", "copy", "collect", "keep", "remove", "insert", "change",
  "behind", "line-start", "line-end", "boundary", "commit", "parse-name",
  "only", "pick", "after",
};
// clang-format on
static_assert(keyword_names.size() == static_cast<std::size_t>(Keyword::after) + 1);

constexpr bool is_reserved(Keyword keyword) { return keyword >= Keyword::bar && keyword <= Keyword::change; }
constexpr bool is_added(Keyword keyword) { return keyword >= Keyword::behind && keyword <= Keyword::parse_name; }
constexpr std::string_view keyword_name(Keyword keyword) { return keyword_names[static_cast<std::size_t>(keyword)]; }

class KeywordTable {
 public:
  static const KeywordTable& instance();

  Keyword find(Symbol symbol) const {
    return symbol.identity < by_identity_.size() ? by_identity_[symbol.identity] : Keyword::plain;
  }
  Keyword find(const Value& value) const {
    return value.is(Type::word) && !value.has(Value::rule_name) ? find(value.symbol()) : Keyword::plain;
  }

 private:
  KeywordTable();

  std::vector<Keyword> by_identity_;
};

inline Keyword keyword_of(const Value& value) { return KeywordTable::instance().find(value); }

}  // namespace parse
