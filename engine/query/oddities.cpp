#include "engine/query/oddities.hpp"

#include "engine/value/caseless.hpp"
#include "engine/value/mold.hpp"
#include "engine/value/number.hpp"

namespace parse::query {
namespace {

bool looks_like_number(std::string_view text) {
  constexpr std::string_view digits = "0123456789";
  constexpr std::size_t longest_unit = 4;
  const std::size_t first = text.substr(0, longest_unit + 1).find_first_of(digits);
  if (first == std::string_view::npos) return false;
  const std::string_view before = text.substr(0, first);
  const bool has_currency = before.starts_with('$') || before.starts_with("€") || before.starts_with("£");
  if (!has_currency && before.find_first_not_of("+- ") != std::string_view::npos) return false;
  const std::size_t end = text.find_last_of(digits) + 1;
  const std::string_view body = text.substr(first, end - first);
  if (text.size() - end > longest_unit ||
      body.find_first_not_of("0123456789.,' \u00A0\u202F") != std::string_view::npos)
    return false;
  // Points alone make an address or a version.
  return (has_currency || end < text.size() || body.find_first_not_of("0123456789.") != std::string_view::npos) &&
         !read_number(text);
}

}  // namespace

void Oddities::keep_least(std::optional<std::string>& example, std::string_view text) {
  if (!example || text < *example) example = text;
}

void Oddities::note_text_for_number(std::string_view text) {
  if (looks_like_number(text)) keep_least(number_, text);
}

void Oddities::note_text_for_test(std::string_view text) {
  if (text.empty() || text == "0" || equal_caseless(text, "false")) keep_least(test_, text);
}

void Oddities::add(const Oddities& other) {
  if (other.number_) keep_least(number_, *other.number_);
  if (other.test_) keep_least(test_, *other.test_);
}

std::vector<std::string> Oddities::warnings() const {
  std::vector<std::string> said;
  if (number_) {
    said.push_back(describe(Value::string(*number_)) +
                   R"( counted as text, not as a number; take out what is no part of one, as in (trim/with $1 ",%"))");
  }
  if (test_)
    said.push_back(describe(Value::string(*test_)) +
                   " counted as true, as all text does; compare the field with a value");
  return said;
}

}  // namespace parse::query
