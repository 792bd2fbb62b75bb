// How a query compares two values.
#pragma once

#include <compare>
#include <optional>

#include "engine/interface/sink.hpp"
#include "engine/query/oddities.hpp"
#include "engine/value/number.hpp"

namespace parse::query {

inline std::optional<Number> number_in_cell(const Cell& cell) {
  if (cell.kind == Cell::Kind::bytes) return std::nullopt;
  if (is_view(cell)) return read_number(cell.data);
  return cell.value.is(Type::integer) ? Number(cell.value.as_integer()) : number_in(cell.value);
}

inline bool is_missing_cell(const Cell& cell) {
  return cell.kind == Cell::Kind::text ? is_missing(cell.data) : !is_view(cell) && cell.value.is(Type::none);
}

class Comparison {
 public:
  // By the name of a built-in. With `has_literal_text`, two strings are text even if both spell numbers.
  static std::optional<Comparison> named(std::string_view name, bool has_literal_text);

  // Strings are given as views.
  bool holds(const Cell& left, const Cell& right, Oddities& oddities) const {
    return holds_for(compare(left, right, oddities));
  }
  // Short cuts: the first for two integers unless it takes text, and the second for two strings if it does.
  bool holds(std::int64_t left, std::int64_t right) const { return holds_for(left <=> right); }
  bool takes_text() const { return has_literal_text_; }
  bool holds(std::string_view left, std::string_view right) const { return holds_for(compare_text(left, right)); }

 private:
  enum class Test : std::uint8_t { equal, exactly_equal, unequal, less, at_most, greater, at_least };

  Comparison(Test test, bool has_literal_text) : test_(test), has_literal_text_(has_literal_text) {}

  bool holds_for(std::partial_ordering order) const;
  bool orders() const { return test_ > Test::unequal; }
  std::partial_ordering compare(const Cell& left, const Cell& right, Oddities& oddities) const;
  std::partial_ordering compare_text(std::string_view left, std::string_view right) const;
  std::partial_ordering compare_values(const Value& left, const Value& right) const;
  std::partial_ordering compare_with_text(const Value& value, const Cell& text) const;

  Test test_;
  bool has_literal_text_;
};

}  // namespace parse::query
