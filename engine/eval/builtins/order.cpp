// Built-ins that put the elements of a series in another order: `reverse` and `sort`.
#include <numeric>

#include "engine/eval/builtins/builtin.hpp"
#include "engine/eval/errors.hpp"
#include "engine/eval/series.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/depth.hpp"
#include "engine/value/scalars.hpp"
#include "engine/value/text.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

std::size_t count_records(std::size_t length, std::size_t record_size) {
  if (length % record_size != 0) throw_script_error("invalid-arg", "the length is not a multiple of /skip");
  return length / record_size;
}

// The records of a part of a series, which can be written back in any order.
class Records {
 public:
  Records(const Value& series, const Value& limit, std::size_t size)
      : series_(series), extent_(part_of(series, limit)), elements_(elements_in(series, extent_)), size_(size) {
    numbers.resize(count_records(elements_.size(), size));
    std::iota(numbers.begin(), numbers.end(), 0);
  }

  std::span<const Value> operator[](std::size_t number) const {
    return std::span(elements_).subspan(number * size_, size_);
  }

  void write_back() const {
    if (extent_.end > storage_size(series_))
      throw_script_error("invalid-arg", "the series changed while it was sorted");
    BudgetVector<Value> ordered;
    ordered.reserve(elements_.size());
    for (const std::size_t number : numbers) {
      for (const Value& element : (*this)[number]) ordered.push_back(element);
    }
    // Line breaks belong to the places.
    for (std::size_t place = 0; place < ordered.size(); ++place) {
      ordered[place].set(Value::new_line, elements_[place].has(Value::new_line));
    }
    splice_elements(series_, extent_, ordered);
  }

  BudgetVector<std::size_t> numbers;

 private:
  const Value& series_;
  Extent extent_;
  BudgetVector<Value> elements_;
  std::size_t size_;
};

// Without a value for each character, which would take 24 times the room.
void reverse_text(const Value& text, Extent extent) {
  BudgetString reversed;
  reversed.reserve(extent.size());
  for (std::string_view bytes = bytes_in(text, extent); !bytes.empty();) {
    const std::size_t size = text.is(Type::binary) ? 1 : decode_last(bytes).size;
    reversed += bytes.substr(bytes.size() - size);
    bytes.remove_suffix(size);
  }
  splice_text(text, extent, reversed);
}

Value reverse_scalar(const Value& value, const Value& limit, std::size_t record_size) {
  if (value.is(Type::pair)) return to_value(Pair{as_pair(value).y, as_pair(value).x});
  const Tuple tuple = as_tuple(value);
  const std::int64_t wanted = limit.is(Type::integer) ? limit.as_integer() : tuple.size;
  const auto length = static_cast<std::size_t>(std::clamp<std::int64_t>(wanted, 0, tuple.size));
  const std::size_t records = count_records(length, record_size);
  Tuple reversed = tuple;
  for (std::size_t record = 0; record < records; ++record) {
    std::copy_n(tuple.parts.data() + record * record_size, record_size,
                reversed.parts.data() + (records - 1 - record) * record_size);
  }
  return to_value(reversed);
}

Value reverse_builtin(Runtime& /*runtime*/, Arguments arguments) {
  auto [series, part, limit, skip, size] = unpack<5>(arguments);
  if (!is_series(series.type())) return reverse_scalar(series, limit, record_size_of(size));
  if (has_text(series.type()) && !skip.truthy()) {
    reverse_text(series, part_of(series, limit));
  } else {
    Records records(series, limit, record_size_of(size));
    std::reverse(records.numbers.begin(), records.numbers.end());
    records.write_back();
  }
  return series;
}

std::partial_ordering sorting_order(std::span<const Value> left, std::span<const Value> right, bool exact_case);

std::partial_ordering sorting_order(const Value& left, const Value& right, bool exact_case) {
  const Type type = left.type();
  if (const auto ranks = sorting_rank(type) <=> sorting_rank(right.type()); std::is_neq(ranks)) return ranks;
  if (type == Type::logic) return left.as_logic() <=> right.as_logic();
  if (type == Type::character && !exact_case) return to_upper(left.as_character()) <=> to_upper(right.as_character());
  if (has_symbol(type)) return order(left.as_type(Type::word), right.as_type(Type::word), exact_case);
  if (is_any_string(type) && !right.is(type)) return order(left, right.as_type(type), exact_case);
  if (has_text(type) || is_scalar(type)) return order(left, right, exact_case);
  if (!is_any_block(type)) return std::partial_ordering::equivalent;
  const DepthGuard guard("sort");
  return sorting_order(left.items(), right.items(), exact_case);
}

std::partial_ordering sorting_order(std::span<const Value> left, std::span<const Value> right, bool exact_case) {
  for (std::size_t index = 0; index < std::min(left.size(), right.size()); ++index) {
    if (const auto result = sorting_order(left[index], right[index], exact_case); std::is_neq(result)) return result;
  }
  return left.size() <=> right.size();
}

// Stable. std::stable_sort may leave the range if the order contradicts itself, as a user's function can.
template <typename Precedes>
void merge_sort(BudgetVector<std::size_t>& numbers, Precedes precedes) {
  const std::size_t size = numbers.size();
  BudgetVector<std::size_t> merged(size);
  for (std::size_t width = 1; width < size; width *= 2) {
    const auto at = [&](std::size_t index) { return numbers.data() + std::min(index, size); };
    for (std::size_t first = 0; first < size; first += 2 * width) {
      std::merge(at(first), at(first + width), at(first + width), at(first + 2 * width), &merged[first], precedes);
    }
    numbers.swap(merged);
  }
}

struct SortOrder {
  Runtime& runtime;
  Type series_type;
  const Value& comparator;  // a function, the number of a field, or none
  bool whole_records;
  bool exact_case;

  bool precedes(std::span<const Value> left, std::span<const Value> right) const {
    if (is_any_function(comparator.type())) {
      const Value passed[] = {as_argument(left), as_argument(right)};
      const Value verdict = runtime.call(comparator, passed);
      return is_number(verdict.type()) ? as_number(verdict) > 0 : verdict.truthy();
    }
    if (whole_records) return std::is_lt(sorting_order(left, right, exact_case));
    const auto field = static_cast<std::size_t>(comparator.is(Type::integer) ? comparator.as_integer() - 1 : 0);
    return std::is_lt(sorting_order(left[field], right[field], exact_case));
  }

  Value as_argument(std::span<const Value> record) const {
    return whole_records ? series_of(series_type, record) : record.front();
  }
};

// For each record, a number that sorts as its first eight characters do. Most comparisons then need not fetch the text.
// Empty unless each begins with a string, and those characters are ASCII.
BudgetVector<std::uint64_t> heads_of(const Records& records, bool exact_case) {
  BudgetVector<std::uint64_t> heads;
  for (const std::size_t number : records.numbers) {
    const Value& key = records[number].front();
    if (!key.is(Type::string)) return {};
    std::array<char, sizeof(std::uint64_t)> first{};
    key.bytes().copy(first.data(), first.size());
    std::uint64_t& head = heads.emplace_back();
    for (const char byte : first) {
      if (!is_ascii(byte)) return {};
      head = head << 8U | (exact_case ? static_cast<char32_t>(byte) : to_upper(static_cast<char32_t>(byte)));
    }
  }
  return heads;
}

Value sort_builtin(Runtime& runtime, Arguments arguments) {
  auto [series, exact_case, skip, size, compare, comparator, part, limit, all, reverse] = unpack<10>(arguments);
  const bool by_field = comparator.is(Type::integer);
  if ((all.truthy() || by_field) && !skip.truthy()) throw_script_error("bad-refines", "/all and a field need /skip");
  if (by_field && (all.truthy() || comparator.as_integer() < 1 || comparator.as_integer() > size.as_integer())) {
    throw_out_of_range(comparator);
  }
  Records records(series, limit, record_size_of(size));
  const SortOrder sort_order{runtime, series.type(), comparator, all.truthy(), exact_case.truthy()};
  const BudgetVector<std::uint64_t> heads =
      comparator.truthy() || all.truthy() ? BudgetVector<std::uint64_t>() : heads_of(records, exact_case.truthy());
  merge_sort(records.numbers, [&, backward = reverse.truthy()](std::size_t left, std::size_t right) {
    if (backward) std::swap(left, right);
    if (!heads.empty() && heads[left] != heads[right]) return heads[left] < heads[right];
    return sort_order.precedes(records[left], records[right]);
  });
  records.write_back();
  return series;
}

constexpr Builtin order_table[] = {
    {"reverse", "series [series! pair! tuple!] /part length [integer! series!] /skip size [integer!]", changes_series,
     reverse_builtin},
    {"sort",
     "series [series!] /case /skip size [integer!] /compare comparator [integer! any-function!] "
     "/part length [integer! series!] /all /reverse /stable",
     changes_series, sort_builtin, Builtin::prefix, runs_data},
};

}  // namespace

std::span<const Builtin> order_builtins() { return order_table; }

}  // namespace parse
