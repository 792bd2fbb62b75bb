// RE2 names the faulty part of an expression but not its place, which is found by compiling prefixes.
#include <algorithm>

#include "engine/patterns/re2_syntax.hpp"
#include "engine/value/error.hpp"

namespace parse {
namespace {

constexpr int most_tries = 100;

RE2::ErrorCode fault_of(std::string_view expression, const RE2& like) {
  return RE2(piece_of(expression), like.options()).error_code();
}

// What makes an expression too large is nearly always its largest count.
std::size_t place_of_largest_count(std::string_view text) {
  std::size_t place = 0;
  unsigned long largest = 0;
  for (std::size_t open = text.find('{'); open != std::string_view::npos; open = text.find('{', open + 1)) {
    const std::string inside(text.substr(open + 1, std::min<std::size_t>(text.find('}', open) - open - 1, 12)));
    const char* digits = inside.c_str() + (inside.ends_with(',') ? 0 : inside.find(',') + 1);
    if (const unsigned long count = std::strtoul(digits, nullptr, 10); count > largest) {
      largest = count;
      place = open;
    }
  }
  return place;
}

std::size_t place_of_fault(const RE2& faulty) {
  const std::string_view text = faulty.pattern();
  const RE2::ErrorCode code = faulty.error_code();
  if (code == RE2::ErrorPatternTooLarge) return place_of_largest_count(text);
  if (code == RE2::ErrorTrailingBackslash) return text.size() - 1;
  if (code == RE2::ErrorBadUTF8) return valid_prefix(text);
  const bool is_open = code == RE2::ErrorMissingParen;
  const bool is_paren = is_open || code == RE2::ErrorUnexpectedParen;
  const std::string part = !is_paren ? faulty.error_arg() : is_open ? "(" : ")";
  const std::size_t first = is_open ? text.rfind(part) : text.find(part);
  std::size_t place = first;
  for (int tries = 0; place != std::string_view::npos && tries < most_tries; ++tries) {
    if (is_paren ? fault_of(text.substr(0, place), faulty) == RE2::NoError
                 : fault_of(text.substr(0, place + part.size()), faulty) == code)
      return place;
    place = is_open ? text.substr(0, place).rfind(part) : text.find(part, place + 1);
  }
  return first != std::string_view::npos ? first : 0;
}

std::string_view cure_for(std::string_view fault, RE2::ErrorCode code) {
  const auto starts = [&](std::initializer_list<std::string_view> heads) {
    return std::ranges::any_of(heads, [&](std::string_view head) { return fault.starts_with(head); });
  };
  const bool is_numbered = fault.size() > 1 && fault[0] == '\\' && fault[1] >= '1' && fault[1] <= '9';
  if (is_numbered || starts({"\\k", "\\g", "(?P="}))
    return "there are no back-references; in rules, copy a word and match it again, as in: copy w some letter \" \" w";
  if (starts({"(?=", "(?!", "(?<=", "(?<!", "\\K"}))
    return "there is no look-around; rules have ahead, not and behind, as in: behind \"$\" regex %{\\d+}% not \"%\"";
  if (starts({"\\Z"})) return "write $ or \\z";
  if (starts({"\\u"})) return "write \\x{00E9}";
  if (code == RE2::ErrorRepeatSize) return "counts go up to 1000, also when they are multiplied by those around them";
  if (code == RE2::ErrorPatternTooLarge) return "use smaller counts";
  const bool may_be_literal = code == RE2::ErrorMissingParen || code == RE2::ErrorUnexpectedParen ||
                              code == RE2::ErrorMissingBracket || code == RE2::ErrorRepeatArgument ||
                              code == RE2::ErrorRepeatOp || code == RE2::ErrorTrailingBackslash;
  return may_be_literal ? "to match the character itself, put \\ before it" : "";
}

std::string message_for(const RE2& faulty, std::string_view fault) {
  const RE2::ErrorCode code = faulty.error_code();
  std::string message = faulty.error();
  if (code == RE2::ErrorPatternTooLarge) message = "it is too large";
  if (code == RE2::ErrorMissingParen) message = "this ( is never closed";
  if (code == RE2::ErrorMissingBracket) message = "this [ is never closed";
  if (code == RE2::ErrorUnexpectedParen) message = "this ) closes nothing";
  const std::string_view cure = cure_for(fault, code);
  return "bad regular expression: " + message + (cure.empty() ? "" : "; ") + std::string(cure);
}

}  // namespace

std::unique_ptr<RE2> compile_or_explain(const RegexSource& source, bool binary) {
  std::string text(source.text);
  for (std::size_t added = 0;; ++added) {
    auto regex = std::make_unique<RE2>(text, re2_options(binary));
    if (regex->ok()) return regex;
    const std::size_t place = place_of_fault(*regex);
    const std::string_view fault = std::string_view(text).substr(place);
    const bool is_name =
        regex->error_code() == RE2::ErrorBadPerlOp && fault.starts_with("(?<") && fault.find_first_of("=!") != 3;
    if (!is_name) {
      const std::size_t offset = source.is_verbatim ? place - std::min(place, added) : 0;
      throw Error(ErrorKind::syntax, invalid_regex.data(), message_for(*regex, fault), source.location.plus(offset));
    }
    text.insert(place + 2, "P");
  }
}

}  // namespace parse
