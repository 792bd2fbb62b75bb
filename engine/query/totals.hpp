// The functions of totals. Each keeps a state for every group, which holds no counted Value.
#pragma once

#include <memory>
#include <optional>

#include "engine/interface/sink.hpp"
#include "engine/value/number.hpp"

namespace parse::query {

struct TotalKind {
  enum class Function : std::uint8_t { count, sum, mean, min, max, median, distinct, percentile };

  static std::optional<TotalKind> named(std::string_view name);
  // The number that it takes from a cell, if any. Throws NotNumber for a cell that it cannot take.
  void measure(const Cell& cell, std::optional<Number>& number) const {
    if (std::int64_t digits = 0; cell.kind == Cell::Kind::text && read_short_digits(cell.data, digits)) {
      number.emplace(digits);
    } else {
      number = measure_slowly(cell);
    }
  }
  std::optional<Number> measure_slowly(const Cell& cell) const;

  Function function = Function::count;
  std::size_t percent = 0;
};

class Total {
 public:
  static std::unique_ptr<Total> make(TotalKind kind);
  virtual ~Total() = default;

  virtual void resize(std::size_t groups) = 0;
  // `number` is the measure of the cell.
  virtual void add(std::size_t group, const Cell& cell, const std::optional<Number>& number) = 0;
  // `later` is of the same kind, and each of its groups has a place here.
  virtual void absorb(const Total& later, std::span<const std::uint32_t> places) = 0;
  virtual Value result(std::size_t group) = 0;
};

}  // namespace parse::query
