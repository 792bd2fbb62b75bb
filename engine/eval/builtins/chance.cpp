// The built-ins that give another result each time: `now` and `random`.
#include <chrono>
#include <ctime>

#include "engine/eval/builtins/arithmetic.hpp"
#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/environment.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/series.hpp"
#include "engine/platform/platform.hpp"
#include "engine/value/caseless.hpp"

namespace parse {
namespace {

Date current_date(bool precise, bool universal) {
  const auto elapsed = std::chrono::system_clock::now().time_since_epoch();
  const std::int64_t nanoseconds = std::chrono::duration_cast<std::chrono::nanoseconds>(elapsed).count();
  const std::time_t seconds = nanoseconds / Time::second;
  std::tm local{};
  const std::int64_t zone = universal || localtime_r(&seconds, &local) == nullptr ? 0 : local.tm_gmtoff / 60;
  const Date epoch{.time = {}, .zone = static_cast<std::int16_t>(zone), .has_time = 1};
  constexpr std::int64_t microsecond = 1000;
  return epoch.plus(nanoseconds - nanoseconds % (precise ? microsecond : Time::second) + zone * Time::minute);
}

Value now_builtin(Runtime& /*runtime*/, Arguments arguments) {
  constexpr std::array parts = {"year", "month", "day", "time", "zone", "date", "weekday", "yearday"};
  Value date = to_value(current_date(arguments[parts.size()].truthy(), arguments[parts.size() + 1].truthy()));
  for (std::size_t slot = 0; slot < parts.size(); ++slot) {
    if (arguments[slot].truthy()) return pick_part(date, Value::word(Symbol::intern(parts[slot]))).value_or(date);
  }
  return date;
}

class Dice {
 public:
  Dice(std::uint64_t& state, bool secure) : state_(state), secure_(secure) {}

  // From 0 to just under the bound, which is not 0. Draws that would favour the low numbers are repeated.
  std::uint64_t below(std::uint64_t bound) {
    const std::uint64_t unfair = (0 - bound) % bound;
    std::uint64_t drawn = bits();
    while (drawn < unfair) drawn = bits();
    return drawn % bound;
  }

  // From 1 to the limit, or from -1 to a negative one.
  std::int64_t up_to(std::int64_t limit) {
    if (limit == 0) return 0;
    const auto offset = static_cast<std::int64_t>(below(without_sign(limit)));
    return limit > 0 ? offset + 1 : -offset - 1;
  }

  double fraction() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

 private:
  std::uint64_t bits() {
    if (secure_) {
      if (const auto drawn = platform::secure_random_bits()) return *drawn;
      throw Error(ErrorKind::access, "cannot-open", "the system gives no random bytes");
    }
    // SplitMix64.
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ (mixed >> 30U)) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94D049BB133111EB;
    return mixed ^ (mixed >> 31U);
  }

  std::uint64_t& state_;
  bool secure_;
};

Value shuffled(Dice& dice, const Value& series) {
  BudgetVector<Value> elements = elements_in(series, rest_of(series));
  for (std::size_t left = elements.size(); left > 1; --left) std::swap(elements[left - 1], elements[dice.below(left)]);
  splice_elements(series, rest_of(series), elements);
  return series;
}

Value random_tuple(Dice& dice, Tuple tuple) {
  for (std::uint8_t& part : tuple.parts) part = static_cast<std::uint8_t>(dice.below(part + 1U));
  return to_value(tuple);
}

// A day from the year 1 to that of the limit.
Value random_date(Dice& dice, Date date) {
  const std::int32_t first = Date::of({1, 1, 1}).value_or(Date()).days;
  date.days = first - 1 + static_cast<std::int32_t>(dice.up_to(date.days - first + 1));
  if (date.has_time != 0) date.time = {static_cast<std::int64_t>(dice.below(Time::day / Time::second)) * Time::second};
  return to_value(date);
}

Value random_scalar(Dice& dice, const Value& limit) {
  switch (limit.type()) {
    case Type::logic: return Value::logic(dice.below(2) == 0);
    case Type::integer: return Value::integer(dice.up_to(limit.as_integer()));
    case Type::character: return Value::character(static_cast<char32_t>(dice.up_to(limit.as_character())));
    case Type::pair: return to_value(Pair{dice.up_to(as_pair(limit).x), dice.up_to(as_pair(limit).y)});
    case Type::tuple: return random_tuple(dice, as_tuple(limit));
    case Type::date: return random_date(dice, as_date(limit));
    case Type::floating:
    case Type::percent: return Value::floating(limit.as_floating() * dice.fraction(), limit.type());
    case Type::time:
    case Type::money: return calculate(Operation::multiply, limit, Value::floating(dice.fraction()));
    default: throw_invalid_argument(limit);
  }
}

Value random_builtin(Runtime& runtime, Arguments arguments) {
  auto [value, seed, secure, only] = unpack<4>(arguments);
  std::uint64_t& state = runtime.environment().random_state;
  if (seed.truthy()) {
    state = hash_caseless(mold(value));
    return {};
  }
  Dice dice(state, secure.truthy());
  if (!is_series(value.type())) return random_scalar(dice, value);
  if (!only.truthy()) return shuffled(dice, value);
  return at_tail(value) ? Value::none() : pick_element(value, dice.up_to(static_cast<std::int64_t>(length_of(value))));
}

constexpr Builtin chance_table[] = {
    {"now", "/year /month /day /time /zone /date /weekday /yearday /precise /utc", varies, now_builtin},
    {"random", "value /seed /secure /only", varies | changes_series, random_builtin},
};

}  // namespace

std::span<const Builtin> chance_builtins() { return chance_table; }

}  // namespace parse
