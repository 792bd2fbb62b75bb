// Reads the values of options: choices, numbers and sizes.
#include <cctype>
#include <charconv>
#include <cmath>
#include <limits>

#include "cli/options/table.hpp"
#include "cli/text/text.hpp"

namespace parse::cli {
namespace {

[[noreturn]] void reject_value(const Given& given, std::string_view wanted) {
  throw UsageError(concat(given.option.flag(), " takes ", wanted, ", not \"", given.text(), "\""));
}

// The power of 1024 for "", "B", "K", "KB", "KiB" and so on, in either case.
std::optional<int> power_of_suffix(std::string suffix) {
  for (char& letter : suffix) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (suffix.empty() || suffix == "b") return 0;
  const std::size_t place = std::string_view("kmgt").find(suffix.front());
  const std::string rest = suffix.substr(1);
  if (place == std::string_view::npos || !(rest.empty() || rest == "b" || rest == "ib")) return std::nullopt;
  return static_cast<int>(place) + 1;
}

}  // namespace

std::size_t Given::choice() const {
  const std::vector<std::string_view> choices = split_at(option.choices, ' ');
  const auto found = std::find(choices.begin(), choices.end(), text());
  if (found == choices.end()) reject_value(*this, one_of(choices));
  return static_cast<std::size_t>(found - choices.begin());
}

std::size_t Given::number(std::size_t least) const {
  std::int64_t value = 0;
  const char* const end = text().data() + text().size();
  const auto [stop, fault] = std::from_chars(text().data(), end, value);
  if (fault != std::errc() || stop != end || value < static_cast<std::int64_t>(least)) {
    reject_value(*this, "a whole number from " + std::to_string(least));
  }
  return static_cast<std::size_t>(value);
}

std::size_t Given::size() const {
  double amount = 0;
  const char* const end = text().data() + text().size();
  const auto [stop, fault] = std::from_chars(text().data(), end, amount, std::chars_format::fixed);
  const std::optional<int> power = power_of_suffix(std::string(stop, end));
  const double bytes = std::ldexp(amount, 10 * power.value_or(0));
  const bool in_range = bytes >= 1 && bytes < static_cast<double>(std::numeric_limits<std::int64_t>::max());
  if (fault != std::errc() || !power || !in_range) reject_value(*this, "a size such as 500M or 2G");
  return static_cast<std::size_t>(bytes);
}

}  // namespace parse::cli
