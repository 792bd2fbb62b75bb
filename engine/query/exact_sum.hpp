// A sum that rounds only once, at the end, and so is the same in any order and however it was split. A float counts as
// the shortest decimal that spells it.
#pragma once

#include <memory>

#include "engine/value/number.hpp"
#include "engine/value/scalars.hpp"

namespace parse::query {

class ExactSum {
 public:
  void add(const Number& number) {
    const bool is_short = number.form() == Number::Form::integer || number.form() == Number::Form::decimal;
    has_fraction_ = has_fraction_ || !number.is_whole();
    Int128 sum = 0;
    if (!is_short || number.scale() != scale_ || __builtin_add_overflow(digits_, number.digits(), &sum))
      return add_slowly(number);
    digits_ = sum;
  }
  void add(const ExactSum& other);

  // Whole, as an integer or a numeral, if every number was and the division leaves nothing. Throws Error on overflow.
  Value divided_by(std::uint64_t count) const;

 private:
  struct Overflow;
  struct Deleter {
    void operator()(Overflow* overflow) const;
  };

  void add_slowly(const Number& number);
  void add_scaled(Int128 digits, std::int32_t scale);
  Overflow& overflow();

  // The sum is `digits_` over ten to the `scale_`, and what did not fit there.
  Int128 digits_ = 0;
  std::unique_ptr<Overflow, Deleter> overflow_;
  std::uint32_t scale_ = 0;
  bool has_fraction_ = false;
};

}  // namespace parse::query
