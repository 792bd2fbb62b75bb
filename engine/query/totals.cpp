#include "engine/query/totals.hpp"

#include <algorithm>
#include <cmath>

#include "engine/query/comparison.hpp"
#include "engine/query/exact_sum.hpp"
#include "engine/query/key_table.hpp"
#include "engine/query/packing.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/digits.hpp"
#include "engine/value/mold.hpp"

namespace parse::query {
namespace {

using Function = TotalKind::Function;

// The digits of long integers, which a Number only views.
class LongDigits {
 public:
  Number kept(const Number& number) {
    if (number.form() != Number::Form::long_integer) return number;
    return {texts_.emplace_back(number.long_digits()), number.is_negative()};
  }
  void clear() { texts_.clear(); }

 private:
  // None is short enough to lie inside its string, so they stay where they are.
  BudgetVector<BudgetString> texts_;
};

// `Derived` has `merge(State&, const State&)`.
template <typename Derived, typename State>
class TotalOf : public Total {
 public:
  void resize(std::size_t groups) override {
    states.resize(groups);
    if (groups == 0) long_digits.clear();
  }
  void absorb(const Total& later, std::span<const std::uint32_t> places) override {
    constexpr std::size_t ahead = 16;
    const BudgetVector<State>& others = static_cast<const TotalOf&>(later).states;
    for (std::size_t group = 0; group < places.size(); ++group) {
      if (group + ahead < places.size()) __builtin_prefetch(&states[places[group + ahead]]);
      static_cast<Derived&>(*this).merge(states[places[group]], others[group]);
    }
  }

  BudgetVector<State> states;
  LongDigits long_digits;
};

class Count final : public TotalOf<Count, std::int64_t> {
 public:
  void add(std::size_t group, const Cell& /*cell*/, const std::optional<Number>& /*number*/) override {
    ++states[group];
  }
  static void merge(std::int64_t& count, std::int64_t more) { count += more; }
  Value result(std::size_t group) override { return Value::integer(states[group]); }
};

struct CountedSum {
  ExactSum sum;
  std::uint64_t count = 0;
};

class Sum final : public TotalOf<Sum, CountedSum> {
 public:
  explicit Sum(bool is_mean) : is_mean_(is_mean) {}

  void add(std::size_t group, const Cell& /*cell*/, const std::optional<Number>& number) override {
    if (!number) return;
    states[group].sum.add(*number);
    ++states[group].count;
  }
  static void merge(CountedSum& state, const CountedSum& more) {
    state.sum.add(more.sum);
    state.count += more.count;
  }
  Value result(std::size_t group) override {
    const auto& [sum, count] = states[group];
    return is_mean_ && count == 0 ? Value::none() : sum.divided_by(is_mean_ ? count : 1);
  }

 private:
  bool is_mean_;
};

struct Candidate {
  std::optional<Number> number;
  Value moment = Value::none();  // a date or a time
};

class Extreme final : public TotalOf<Extreme, Candidate> {
 public:
  explicit Extreme(bool is_largest) : is_largest_(is_largest) {}

  void add(std::size_t group, const Cell& cell, const std::optional<Number>& number) override {
    number ? add_number(states[group], *number) : add_moment(states[group], is_view(cell) ? Value::none() : cell.value);
  }
  void merge(Candidate& best, const Candidate& other) {
    other.number ? add_number(best, *other.number) : add_moment(best, other.moment);
  }
  Value result(std::size_t group) override {
    const Candidate& best = states[group];
    return best.number ? best.number->value() : best.moment;
  }

 private:
  bool beats(std::partial_ordering order) const { return is_largest_ ? std::is_gt(order) : std::is_lt(order); }

  void add_number(Candidate& best, const Number& number) {
    if (!best.moment.is(Type::none)) throw NotNumber(best.moment);
    if (!best.number || beats(number <=> *best.number)) best.number = long_digits.kept(number);
  }
  void add_moment(Candidate& best, const Value& moment) const {
    if (!moment.is(Type::date) && !moment.is(Type::time)) return;
    if (best.number) throw NotNumber(moment);
    if (best.moment.is(Type::none) || beats(order(moment, best.moment))) best.moment = moment;
  }

  bool is_largest_;
};

class Percentile final : public TotalOf<Percentile, BudgetVector<Number>> {
 public:
  // A percent of 0 asks for the median.
  explicit Percentile(std::size_t percent) : percent_(percent) {}

  void add(std::size_t group, const Cell& /*cell*/, const std::optional<Number>& number) override {
    if (number) states[group].push_back(long_digits.kept(*number));
  }
  void merge(BudgetVector<Number>& numbers, const BudgetVector<Number>& more) {
    for (const Number& number : more) numbers.push_back(long_digits.kept(number));
  }
  Value result(std::size_t group) override {
    BudgetVector<Number>& numbers = states[group];
    const std::size_t count = numbers.size();
    if (count == 0) return Value::none();
    const auto is_less = [](const Number& left, const Number& right) { return std::is_lt(left <=> right); };
    const std::size_t rank = percent_ > 0 ? (percent_ * count + 99) / 100 : count / 2 + 1;
    const auto chosen = numbers.begin() + static_cast<std::ptrdiff_t>(rank - 1);
    std::nth_element(numbers.begin(), chosen, numbers.end(), is_less);
    if (percent_ > 0 || count % 2 == 1) return chosen->value();
    ExactSum middle;
    middle.add(*std::max_element(numbers.begin(), chosen, is_less));
    middle.add(*chosen);
    return middle.divided_by(2);
  }

 private:
  std::size_t percent_;
};

class Distinct final : public Total {
 public:
  void resize(std::size_t groups) override {
    counts_.resize(groups);
    if (groups == 0) pairs_.clear();
  }
  void add(std::size_t group, const Cell& cell, const std::optional<Number>& /*number*/) override {
    if (is_missing_cell(cell)) return;
    begin_pair(group).add_cell(cell);
    count_pair(group);
  }
  void absorb(const Total& later, std::span<const std::uint32_t> places) override {
    const KeyTable& others = static_cast<const Distinct&>(later).pairs_;
    for (std::size_t number = 0; number < others.size(); ++number) {
      Unpacker pair(others.key(number));
      const std::size_t group = places[pair.take_size()];
      begin_pair(group).add_bytes(pair.rest());
      count_pair(group);
    }
  }
  Value result(std::size_t group) override { return Value::integer(counts_[group]); }

 private:
  Packer& begin_pair(std::size_t group) {
    pair_.clear();
    pair_.add_size(group);
    return pair_;
  }
  void count_pair(std::size_t group) {
    if (pairs_.add(pair_.view())) ++counts_[group];
  }

  KeyTable pairs_;  // of a group and a value
  BudgetVector<std::int64_t> counts_;
  Packer pair_;
};

}  // namespace

std::optional<TotalKind> TotalKind::named(std::string_view name) {
  // In the order of Function.
  static constexpr std::array<std::string_view, 7> names{"count", "sum", "mean", "min", "max", "median", "distinct"};
  if (const auto* const found = std::ranges::find(names, name); found != names.end())
    return TotalKind{static_cast<Function>(found - names.begin())};
  const std::int64_t percent = name.starts_with('p') ? parse_integer(name.substr(1)).value_or(0) : 0;
  if (percent < 1 || percent > 99) return std::nullopt;
  return TotalKind{Function::percentile, static_cast<std::size_t>(percent)};
}

std::optional<Number> TotalKind::measure_slowly(const Cell& cell) const {
  if (function == Function::count || function == Function::distinct) return std::nullopt;
  std::optional<Number> number = number_in_cell(cell);
  if (number && (number->form() != Number::Form::binary || !std::isnan(number->approximate()))) return number;
  const bool is_moment = !is_view(cell) && (cell.value.is(Type::date) || cell.value.is(Type::time));
  if (is_missing_cell(cell) || (is_moment && (function == Function::min || function == Function::max)))
    return std::nullopt;
  throw NotNumber(value_of(cell));
}

std::unique_ptr<Total> Total::make(TotalKind kind) {
  switch (kind.function) {
    case Function::count: return std::make_unique<Count>();
    case Function::sum:
    case Function::mean: return std::make_unique<Sum>(kind.function == Function::mean);
    case Function::min:
    case Function::max: return std::make_unique<Extreme>(kind.function == Function::max);
    case Function::median:
    case Function::percentile: return std::make_unique<Percentile>(kind.percent);
    case Function::distinct: break;
  }
  return std::make_unique<Distinct>();
}

}  // namespace parse::query
