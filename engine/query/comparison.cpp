#include "engine/query/comparison.hpp"

#include <algorithm>
#include <cmath>

#include "engine/eval/convert_scalar.hpp"
#include "engine/value/caseless.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/digits.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/scalars.hpp"

namespace parse::query {
namespace {

constexpr std::partial_ordering unordered = std::partial_ordering::unordered;

std::partial_ordering same_or_not(bool same) { return same ? std::partial_ordering::equivalent : unordered; }

std::partial_ordering reversed(std::partial_ordering order) {
  return std::is_lt(order) ? std::partial_ordering::greater : std::is_gt(order) ? std::partial_ordering::less : order;
}

bool is_none(const Cell& cell) { return !is_view(cell) && cell.value.is(Type::none); }

bool is_number_itself(const Cell& cell) {
  return cell.kind == Cell::Kind::numeral ||
         (!is_view(cell) && (is_number(cell.value.type()) || cell.value.is(Type::money)));
}

// As in 1/5/2026.
bool may_have_month_first(std::string_view text) {
  const std::size_t size = text.find_first_not_of("0123456789");
  return size >= 1 && size <= 2 && size + 1 < text.size() && (text[size] == '/' || text[size] == '-') &&
         is_digit(text[size + 1]);
}

}  // namespace

std::optional<Comparison> Comparison::named(std::string_view name, bool has_literal_text) {
  // Both are in the order of Test.
  static constexpr std::array<std::string_view, 7> operators{"=", "==", "<>", "<", "<=", ">", ">="};
  static constexpr std::array<std::string_view, 7> functions{
      "equal?", "strict-equal?", "not-equal?", "lesser?", "lesser-or-equal?", "greater?", "greater-or-equal?"};
  for (std::size_t test = 0; test < operators.size(); ++test) {
    if (name == operators[test] || name == functions[test])
      return Comparison(static_cast<Test>(test), has_literal_text);
  }
  return std::nullopt;
}

bool Comparison::holds_for(std::partial_ordering order) const {
  switch (test_) {
    case Test::equal:
    case Test::exactly_equal: return std::is_eq(order);
    case Test::unequal: return !std::is_eq(order);
    case Test::less: return std::is_lt(order);
    case Test::at_most: return std::is_lteq(order);
    case Test::greater: return std::is_gt(order);
    case Test::at_least: break;
  }
  return std::is_gteq(order);
}

std::partial_ordering Comparison::compare(const Cell& left, const Cell& right, Oddities& oddities) const {
  const bool both_text = left.kind == Cell::Kind::text && right.kind == Cell::Kind::text;
  if (both_text && has_literal_text_) return compare_text(left.data, right.data);
  const std::optional<Number> one = number_in_cell(left);
  const std::optional<Number> other = number_in_cell(right);
  if (one && other) {
    // As in Red, `=` overlooks the noise of binary fractions. Digits that were written have none.
    const auto is_noisy = [](const Number& number) {
      return number.form() == Number::Form::binary && std::abs(number.approximate()) < 1e14;
    };
    const bool is_loose = !orders() && test_ != Test::exactly_equal && (is_noisy(*one) || is_noisy(*other));
    return is_loose ? same_or_not(nearly_equal(one->approximate(), other->approximate())) : *one <=> *other;
  }
  if (is_none(left) || is_none(right)) return orders() ? unordered : same_or_not(is_none(left) && is_none(right));
  if (!is_view(left) && !is_view(right)) return compare_values(left.value, right.value);
  if (is_number_itself(left) || is_number_itself(right)) {
    const Cell& rest = is_number_itself(left) ? right : left;
    if (rest.kind == Cell::Kind::bytes) throw NotNumber(value_of(rest));
    if (rest.kind == Cell::Kind::text) oddities.note_text_for_number(rest.data);
    return unordered;
  }
  if (!is_view(left)) return compare_with_text(left.value, right);
  if (!is_view(right)) return reversed(compare_with_text(right.value, left));
  if ((one && is_missing_cell(right)) || (other && is_missing_cell(left))) return unordered;
  if (both_text && orders() && (one || other)) oddities.note_text_for_number((one ? right : left).data);
  return both_text ? compare_text(left.data, right.data) : left.data <=> right.data;
}

std::partial_ordering Comparison::compare_text(std::string_view left, std::string_view right) const {
  if (orders()) return compare_caseless(left, right);
  return same_or_not(test_ == Test::exactly_equal ? left == right : equal_caseless(left, right));
}

std::partial_ordering Comparison::compare_values(const Value& left, const Value& right) const {
  if (!orders())
    return same_or_not(equal(left, right, test_ == Test::exactly_equal ? Equality::strict : Equality::loose));
  const auto is_data = [](const Value& value) { return value.is(Type::logic) || value.heap_object() != nullptr; };
  return (is_number(left.type()) && is_data(right)) || (is_number(right.type()) && is_data(left)) ? unordered
                                                                                                  : order(left, right);
}

// Text is read as the other value's type, so that `day > 2026-01-01` and `host = 10.0.0.1` mean what they say.
std::partial_ordering Comparison::compare_with_text(const Value& value, const Cell& text) const {
  if (value.heap_object() != nullptr && !has_text(value.type())) return unordered;
  if (value.type() < Type::pair || value.type() > Type::date) return compare_text(form(value), text.data);
  if (is_missing_cell(text)) return unordered;
  if (value.is(Type::date) && may_have_month_first(text.data)) {
    throw Error(ErrorKind::script, "invalid-compare",
                describe(value_of(text)) + " may have the day or the month first; to date! reads the day first");
  }
  const std::optional<Value> read = convert_to_scalar(value.type(), Value::string(text.data));
  if (!read && orders())
    throw Error(ErrorKind::script, "invalid-compare",
                "cannot read " + describe(value_of(text)) + " as " + std::string(type_name(value.type())));
  return read ? compare_values(value, *read) : unordered;
}

}  // namespace parse::query
