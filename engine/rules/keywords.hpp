// The words of the dialect, each with the form of its rule. Everything that reads rules goes by this table.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

#include "engine/value/value.hpp"

namespace parse {

// clang-format off
enum class Keyword : std::uint8_t {
  plain, bar, skip, none, end, quote, opt, negate, ahead, any, some, repeat_while, to, thru, condition, into, fail,
  stop, reject, match_case, set, copy, collect, keep, remove, insert, change, only, pick, after,
  behind, line_start, line_end, boundary, commit, parse_name, one_of, none_of, regex, lines, drop, within, keep_as,
  mark_as, number,
};
// clang-format on

enum class Standing : std::uint8_t {
  other,     // no keyword, or an option, which counts only after its keyword
  reserved,  // as in Red
  added,     // counts only while the word has no value
};

// What follows a keyword and its option.
enum class Argument : std::uint8_t { none, word, value, two_values, paren, collect_head, possible_mark };
enum class Operand : std::uint8_t { none, rule, two_rules };
// What the rule does besides matching.
enum class Action : std::uint8_t { none, sets_word, collects, keeps, removes, puts_in };

struct KeywordRow {
  Keyword keyword;
  std::string_view name;
  Standing standing = Standing::other;
  Operand operand = Operand::none;
  Argument argument = Argument::none;
  Action action = Action::none;  // with `puts_in`, a value ends the rule
  Keyword option = Keyword::plain;
};

// clang-format off
inline constexpr auto keyword_rows = std::to_array<KeywordRow>({
  {Keyword::plain, ""},
  {Keyword::bar, "|", Standing::reserved},
  {Keyword::skip, "skip", Standing::reserved},
  {Keyword::none, "none", Standing::reserved},
  {Keyword::end, "end", Standing::reserved},
  {Keyword::quote, "quote", Standing::reserved, Operand::none, Argument::value},
  {Keyword::opt, "opt", Standing::reserved, Operand::rule},
  {Keyword::negate, "not", Standing::reserved, Operand::rule},
  {Keyword::ahead, "ahead", Standing::reserved, Operand::rule},
  {Keyword::any, "any", Standing::reserved, Operand::rule},
  {Keyword::some, "some", Standing::reserved, Operand::rule},
  {Keyword::repeat_while, "while", Standing::reserved, Operand::rule},
  {Keyword::to, "to", Standing::reserved, Operand::rule},
  {Keyword::thru, "thru", Standing::reserved, Operand::rule},
  {Keyword::condition, "if", Standing::reserved, Operand::none, Argument::paren},
  {Keyword::into, "into", Standing::reserved, Operand::rule},
  {Keyword::fail, "fail", Standing::reserved},
  {Keyword::stop, "break", Standing::reserved},
  {Keyword::reject, "reject", Standing::reserved},
  {Keyword::match_case, "case", Standing::reserved, Operand::rule, Argument::word},
  {Keyword::set, "set", Standing::reserved, Operand::rule, Argument::word, Action::sets_word},
  {Keyword::copy, "copy", Standing::reserved, Operand::rule, Argument::word, Action::sets_word},
  {Keyword::collect, "collect", Standing::reserved, Operand::rule, Argument::collect_head, Action::collects},
  {Keyword::keep, "keep", Standing::reserved, Operand::rule, Argument::none, Action::keeps, Keyword::pick},
  {Keyword::remove, "remove", Standing::reserved, Operand::rule, Argument::possible_mark, Action::removes},
  {Keyword::insert, "insert", Standing::reserved, Operand::none, Argument::possible_mark, Action::puts_in, Keyword::only},
  {Keyword::change, "change", Standing::reserved, Operand::rule, Argument::possible_mark, Action::puts_in, Keyword::only},
  {Keyword::only, "only"},
  {Keyword::pick, "pick"},
  {Keyword::after, "after"},
  {Keyword::behind, "behind", Standing::added, Operand::none, Argument::value},
  {Keyword::line_start, "line-start", Standing::added},
  {Keyword::line_end, "line-end", Standing::added},
  {Keyword::boundary, "boundary", Standing::added},
  {Keyword::commit, "commit", Standing::added},
  {Keyword::parse_name, "parse-name", Standing::added},
  {Keyword::one_of, "one-of", Standing::added, Operand::none, Argument::value},
  {Keyword::none_of, "none-of", Standing::added, Operand::none, Argument::value},
  {Keyword::regex, "regex", Standing::added, Operand::none, Argument::value},
  {Keyword::lines, "lines", Standing::added, Operand::none, Argument::two_values},
  {Keyword::drop, "drop", Standing::added, Operand::none, Argument::none, Action::removes},
  {Keyword::within, "within", Standing::added, Operand::two_rules},
  {Keyword::keep_as, "keep-as", Standing::added, Operand::rule, Argument::word, Action::keeps},
  {Keyword::mark_as, "mark-as", Standing::added, Operand::rule, Argument::word},
  {Keyword::number, "u8", Standing::added},  // and the name of every other NumberForm
});
// clang-format on

constexpr const KeywordRow& row_of(Keyword keyword) { return keyword_rows[static_cast<std::size_t>(keyword)]; }
static_assert(std::ranges::all_of(keyword_rows, [](const KeywordRow& row) { return &row_of(row.keyword) == &row; }));

constexpr bool is_reserved(Keyword keyword) { return row_of(keyword).standing == Standing::reserved; }
constexpr bool is_added(Keyword keyword) { return row_of(keyword).standing == Standing::added; }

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
