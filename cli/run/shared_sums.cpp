#include "cli/run/shared_sums.hpp"

#include <algorithm>
#include <cassert>

namespace parse::cli {
namespace {

// No two numbers within this overflow when they are added.
constexpr std::int64_t safe_bound = std::int64_t{1} << 62U;

// Floats are left out, since their sum depends on the order.
bool is_safe(const Value& sum) {
  return sum.is(Type::integer) && sum.as_integer() < safe_bound && sum.as_integer() > -safe_bound;
}

}  // namespace

std::vector<Value> SharedSums::values_in(Runtime& runtime) const {
  std::vector<Value> values;
  for (const Symbol word : words_) {
    values.push_back(runtime.global(word));
    assert(values.back().heap_object() == nullptr);
  }
  return values;
}

void SharedSums::begin_part(Runtime& runtime) const {
  for (const Symbol word : words_) runtime.global(word) = Value::integer(0);
  runtime.widest_sum = 0;
}

bool SharedSums::can_add(const Part& part) const {
  return part.widest < safe_bound && std::ranges::all_of(sums_, is_safe) && std::ranges::all_of(part.sums, is_safe);
}

void SharedSums::add(const Part& part) {
  for (std::size_t word = 0; word < sums_.size(); ++word)
    sums_[word].replace_integer(sums_[word].as_integer() + part.sums[word].as_integer());
}

void SharedSums::put_into(Runtime& runtime) const {
  for (std::size_t word = 0; word < sums_.size(); ++word) runtime.global(words_[word]) = sums_[word];
}

}  // namespace parse::cli
