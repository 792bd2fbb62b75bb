// Equality and order. Both walk two values side by side and stop at the first difference, so a pair of containers
// that is met again may be taken as equal: that ends cycles, and keeps shared parts from being walked twice.
#include "engine/value/compare.hpp"

#include <cmath>
#include <set>
#include <tuple>

#include "engine/value/block.hpp"
#include "engine/value/caseless.hpp"
#include "engine/value/char_set.hpp"
#include "engine/value/context.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/error.hpp"
#include "engine/value/map.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/text.hpp"

namespace parse {
namespace {

class PairsMet {
 public:
  bool again(const Value& left, const Value& right) {
    if (left.heap_object() == right.heap_object() && left.index() == right.index()) return true;
    if (!left.heap_object()->shared() && !right.heap_object()->shared()) return false;
    if (unrecorded_ > 0) {
      --unrecorded_;
      return false;
    }
    return !pairs_.emplace(left.heap_object(), left.index(), right.heap_object(), right.index()).second;
  }

 private:
  using Places = std::tuple<const HeapObject*, std::size_t, const HeapObject*, std::size_t>;

  int unrecorded_ = 8;  // so that small comparisons allocate nothing
  std::set<Places, std::less<>, BudgetAllocator<Places>> pairs_;
};

bool is_quantity(Type type) { return is_number(type) || type == Type::money || type == Type::time; }
bool is_word_like(Type type) { return is_any_word(type) || type == Type::refinement; }

// Whether values of these types can be loosely equal, or have an order, when they are compared directly.
bool comparable(Type left, Type right) {
  const auto are = [&](Type one, Type other) {
    return (left == one && right == other) || (left == other && right == one);
  };
  if (left == right || are(Type::integer, Type::character)) return true;
  if (is_quantity(left) && is_quantity(right)) return !are(Type::money, Type::time);
  return (is_word_like(left) && is_word_like(right)) || (is_any_string(left) && is_any_string(right));
}

// Inside blocks, fewer types mix.
bool comparable_as_items(Type left, Type right) {
  return left == right || (is_number(left) && is_number(right)) || (is_word_like(left) && is_word_like(right));
}

// Long double holds every 64-bit integer exactly.
long double magnitude(const Value& value) {
  switch (value.type()) {
    case Type::integer: return static_cast<long double>(value.as_integer());
    case Type::character: return value.as_character();
    case Type::time: return as_time(value).seconds();
    case Type::money: return as_money(value).approximate();
    default: return value.as_floating();
  }
}

bool currencies_differ(const Value& left, const Value& right) {
  const Money one = as_money(left);
  const Money other = as_money(right);
  return one.has_currency() && other.has_currency() && one.currency != other.currency;
}

// Texts are viewed from the earlier place first, since a later view of the same text leaves that one valid.
std::pair<std::string_view, std::string_view> both_texts(const Value& left, const Value& right) {
  const std::size_t left_offset = byte_offset(left);
  const std::size_t right_offset = byte_offset(right);
  if (&left.text() == &right.text()) left.text().window(std::min(left_offset, right_offset));
  return {left.text().from(left_offset), right.text().from(right_offset)};
}

std::strong_ordering order_of_texts(std::string_view left, std::string_view right, bool exact_case) {
  return exact_case ? left <=> right : compare_caseless(left, right);
}

[[noreturn]] void throw_incomparable(const Value& left, const Value& right) {
  throw Error(ErrorKind::script, "invalid-compare", "cannot compare " + describe(left) + " with " + describe(right));
}

// Of two scalars, words or texts whose types are comparable.
std::partial_ordering order_of_simple(const Value& left, const Value& right, bool exact_case) {
  if (has_symbol(left.type())) return order_of_texts(left.symbol().name(), right.symbol().name(), exact_case);
  if (has_text(left.type())) {
    const auto [one, other] = both_texts(left, right);
    return order_of_texts(one, other, exact_case || left.is(Type::binary));
  }
  if (left.type() != right.type()) return magnitude(left) <=> magnitude(right);
  switch (left.type()) {
    case Type::floating:
    case Type::percent: return left.as_floating() <=> right.as_floating();
    case Type::money: return as_money(left).amount <=> as_money(right).amount;
    case Type::pair: return as_pair(left) <=> as_pair(right);
    case Type::tuple: return as_tuple(left).parts <=> as_tuple(right).parts;
    case Type::date: return as_date(left).instant() <=> as_date(right).instant();
    default: return left.as_integer() <=> right.as_integer();
  }
}

bool has_parts(Type type) { return is_any_block(type) || (type >= Type::map && type <= Type::error); }

bool equal_without_parts(const Value& left, const Value& right, bool strict) {
  if (has_symbol(left.type())) {
    return strict ? left.symbol().spelling == right.symbol().spelling : left.symbol() == right.symbol();
  }
  if (has_text(left.type())) {
    const auto [one, other] = both_texts(left, right);
    return strict || left.is(Type::binary) ? one == other : equal_caseless(one, other);
  }
  if (left.is(Type::bitset)) return left.as_char_set() == right.as_char_set();
  if (left.type() >= Type::native) return left.heap_object() == right.heap_object();
  if (left.is(Type::money) && right.is(Type::money)) {
    if (strict ? as_money(left).currency != as_money(right).currency : currencies_differ(left, right)) return false;
  }
  if (!strict && (is_float(left.type()) || is_float(right.type()))) {
    return nearly_equal(static_cast<double>(magnitude(left)), static_cast<double>(magnitude(right)));
  }
  return std::is_eq(order_of_simple(left, right, true));
}

class EqualityWalk {
 public:
  explicit EqualityWalk(bool strict) : strict_(strict) {}

  bool equal_parts(const Value& left, const Value& right) {
    if (met_.again(left, right)) return true;
    const DepthGuard guard("a comparison");
    if (left.is(Type::map)) return equal_maps(as_map(left), as_map(right));
    if (is_any_block(left.type())) return equal_lists(left.items(), right.items());
    return left.context()->symbols == right.context()->symbols &&
           equal_lists(left.context()->values, right.context()->values);
  }

 private:
  bool equal_items(const Value& left, const Value& right) {
    if (strict_ ? left.type() != right.type() : !comparable_as_items(left.type(), right.type())) return false;
    return has_parts(left.type()) ? equal_parts(left, right) : equal_without_parts(left, right, strict_);
  }

  bool equal_lists(std::span<const Value> left, std::span<const Value> right) {
    return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                      [this](const Value& one, const Value& other) { return equal_items(one, other); });
  }

  bool equal_maps(const Map& left, const Map& right) {
    bool result = left.size() == right.size();
    left.for_each([&](const Value& key, const Value& value) {
      if (!result) return;
      const Map::Entry* other = right.find_entry(key, true);
      if (other == nullptr && !strict_) other = right.find_entry(key);
      result = other != nullptr && equal_items(value, other->value);
    });
    return result;
  }

  bool strict_;
  PairsMet met_;
};

class OrderWalk {
 public:
  explicit OrderWalk(bool exact_case) : exact_case_(exact_case) {}

  std::partial_ordering order_of_blocks(const Value& left, const Value& right) {
    if (met_.again(left, right)) return std::partial_ordering::equivalent;
    const DepthGuard guard("a comparison");
    const std::span<const Value> one = left.items();
    const std::span<const Value> other = right.items();
    return std::lexicographical_compare_three_way(
        one.begin(), one.end(), other.begin(), other.end(),
        [this](const Value& first, const Value& second) { return order_of_items(first, second); });
  }

 private:
  std::partial_ordering order_of_items(const Value& left, const Value& right) {
    if (!comparable_as_items(left.type(), right.type()))
      return std::pair(sorting_rank(left.type()), left.type()) <=> std::pair(sorting_rank(right.type()), right.type());
    if (is_any_block(left.type())) return order_of_blocks(left, right);
    if (left.type() < Type::block) return order_of_simple(left, right, exact_case_);
    if (!equal(left, right, exact_case_ ? Equality::strict : Equality::loose)) throw_incomparable(left, right);
    return std::partial_ordering::equivalent;
  }

  bool exact_case_;
  PairsMet met_;
};

bool has_order(Type type) { return type == Type::logic || is_scalar(type) || has_symbol(type) || is_series(type); }

}  // namespace

int sorting_rank(Type type) {
  enum Rank { none, logic, block, string, character, number, word, other };
  if (type == Type::none) return none;
  if (type == Type::logic) return logic;
  if (is_any_block(type)) return block;
  if (is_any_string(type)) return string;
  if (type == Type::character) return character;
  if (is_number(type)) return number;
  return is_any_word(type) ? word : other + static_cast<int>(type);
}

bool nearly_equal(double left, double right) {
  constexpr std::int64_t most_steps = 10;
  if (left == right) return true;
  if (!std::isfinite(left) || !std::isfinite(right) || std::signbit(left) != std::signbit(right)) return false;
  return std::abs(std::bit_cast<std::int64_t>(left) - std::bit_cast<std::int64_t>(right)) <= most_steps;
}

bool equal(const Value& left, const Value& right, Equality equality) {
  if (equality == Equality::same) return identical(left, right);
  if (left.is(Type::integer) && right.is(Type::integer)) return left.as_integer() == right.as_integer();
  const bool strict = equality == Equality::strict;
  if (left.type() != right.type() && (strict || !comparable(left.type(), right.type()))) return false;
  return has_parts(left.type()) ? EqualityWalk(strict).equal_parts(left, right)
                                : equal_without_parts(left, right, strict);
}

std::partial_ordering order(const Value& left, const Value& right, bool exact_case) {
  if (left.is(Type::integer) && right.is(Type::integer)) return left.as_integer() <=> right.as_integer();
  if (!has_order(left.type()) || !comparable(left.type(), right.type())) throw_incomparable(left, right);
  if (left.is(Type::money) && right.is(Type::money) && currencies_differ(left, right)) throw_incomparable(left, right);
  return is_any_block(left.type()) ? OrderWalk(exact_case).order_of_blocks(left, right)
                                   : order_of_simple(left, right, exact_case);
}

}  // namespace parse
