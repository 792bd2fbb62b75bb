// Reads the structure of an expression. What a class or an escape matches is not worked out here: RE2 is asked, for
// each ASCII character and a few others, so that the two cannot disagree.
#include <algorithm>
#include <map>

#include "engine/patterns/re2_syntax.hpp"
#include "engine/value/digits.hpp"

namespace parse {
namespace {

using Kind = Outline::Kind;

constexpr std::size_t most_elements = 2000;
constexpr std::size_t deepest_group = 40;

struct Flags {
  bool ignores_case = false;
  bool multi_line = false;
  bool dot_takes_newline = false;
  bool is_lazy = false;
};

// Whether it treats all characters beyond ASCII alike, but for those that fold to ASCII letters.
bool names_only_ascii(std::string_view element) {
  for (std::size_t at = 0; at < element.size(); ++at) {
    if (!is_ascii(element[at])) return false;
    if (element[at] != '\\') continue;
    const std::string_view escape = element.substr(++at);
    if (escape.find_first_of("pP234567") == 0 || (escape.starts_with('x') && (escape[1] < '0' || escape[1] > '7')))
      return false;
  }
  return true;
}

// At least those that RE2 takes for the same letter.
std::vector<char32_t> possible_variants(char32_t code) {
  std::vector<char32_t> variants{0x3F4, 0x1E9E, 0x2126, 0x212A, 0x212B};  // no letter has these as its uppercase
  for (const char32_t known : {code, to_lower(code)})
    std::ranges::copy(case_variants(known), std::back_inserter(variants));
  return variants;
}

class OutlineReader {
 public:
  OutlineReader(std::string_view expression, bool binary) : rest_(expression), binary_(binary) {}

  PatternTraits read() {
    traits_.is_exact = true;
    try {
      traits_.outline = choice({}, 0);
    } catch (const Unreadable&) {
      traits_ = {.outline = Outline::around(Kind::repeat, Outline::of_set(~CharSet())),
                 .groups = {},
                 .looks_behind = true,
                 .tests_text_start = true,
                 .tests_end = true,
                 .finds_lines = false,
                 .beyond_ascii = true};
    }
    return std::move(traits_);
  }

 private:
  // Thrown to leave all of the expression to RE2.
  struct Unreadable {};

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }
  bool skip(std::string_view prefix) { return rest_.starts_with(prefix) && !take(prefix.size()).empty(); }

  Outline choice(Flags flags, std::size_t depth) {
    if (depth > deepest_group) throw Unreadable();
    Outline all = Outline::around(Kind::choice, {});
    while (!rest_.empty() && !skip(")")) {
      std::vector<Outline>& sequence = all.parts.back().parts;
      if (skip("|")) {
        all.parts.emplace_back();
      } else if (skip("(")) {
        group(sequence, flags, depth);
      } else if (skip("\\Q")) {
        while (!rest_.empty() && !skip("\\E")) sequence.push_back(literal(flags));
      } else if (sequence.empty() || !repeat(sequence.back(), flags)) {
        sequence.push_back(atom(flags));
      }
    }
    return all.parts.size() == 1 ? std::move(all.parts.front()) : std::move(all);
  }

  void group(std::vector<Outline>& sequence, Flags& flags, std::size_t depth) {
    if (rest_.starts_with("?P<"))
      take(rest_.find('>') + 1);
    else if (skip("?")) {
      const Flags inner = changed(flags, take(rest_.find_first_of(":)")));
      if (take(1) == ")") {
        flags = inner;
      } else {
        sequence.push_back(choice(inner, depth + 1));
      }
      return;
    }
    const std::size_t number = groups_++;
    sequence.push_back(Outline::around(Kind::group, choice(flags, depth + 1)));
    sequence.back().group = number;
  }

  Flags changed(Flags flags, std::string_view letters) {
    bool is_on = true;
    for (const char letter : letters) {
      is_on = is_on && letter != '-';
      if (letter == 'i') flags.ignores_case = is_on;
      if (letter == 'm') flags.multi_line = is_on;
      if (letter == 's') flags.dot_takes_newline = is_on;
      if (letter == 'U') flags.is_lazy = is_on;
      if (letter == 'm' && !is_on) traits_.finds_lines = false;
    }
    return flags;
  }

  // A brace that begins no count is a literal.
  std::optional<std::size_t> count() {
    const auto digits = static_cast<std::size_t>(std::ranges::find_if_not(rest_, is_digit) - rest_.begin());
    if (digits == 0 || digits > 9 || (digits > 1 && rest_.front() == '0')) return std::nullopt;
    return static_cast<std::size_t>(parse_integer(take(digits)).value_or(0));
  }

  bool repeat(Outline& last, const Flags& flags) {
    const std::string_view before = rest_;
    const char sign = take(1).front();
    std::optional<std::size_t> least = sign == '+' ? 1 : 0;
    std::size_t most = sign == '?' ? 1 : Outline::no_most;
    if (sign == '{') {
      least = count();
      most = skip(",") ? count().value_or(Outline::no_most) : least.value_or(0);
    }
    if (!least || (sign == '{' ? !skip("}") : sign != '*' && sign != '+' && sign != '?')) {
      rest_ = before;
      return false;
    }
    last = Outline::around(Kind::repeat, std::move(last));
    last.least = *least;
    last.most = most;
    last.is_lazy = skip("?") != flags.is_lazy;
    return true;
  }

  Outline assertion(Assertion kind) {
    const bool is_end = kind == Assertion::text_end || kind == Assertion::line_end;
    (is_end ? traits_.tests_end : traits_.looks_behind) = true;
    traits_.tests_text_start |= kind == Assertion::text_start;
    return Outline::of_assertion(kind);
  }

  Outline atom(const Flags& flags) {
    if (skip("^")) return assertion(flags.multi_line ? Assertion::line_start : Assertion::text_start);
    if (skip("$")) return assertion(flags.multi_line ? Assertion::line_end : Assertion::text_end);
    if (skip("\\b")) return assertion(Assertion::boundary);
    if (skip("\\B")) return assertion(Assertion::no_boundary);
    traits_.finds_lines &= !rest_.starts_with("\\A") && !rest_.starts_with("\\z") && !rest_.starts_with("\\C");
    if (skip("\\A")) return assertion(Assertion::text_start);
    if (skip("\\z")) return assertion(Assertion::text_end);
    if (rest_.starts_with("\\C") && !binary_) throw Unreadable();  // it can end inside a character
    if (rest_.starts_with('.')) return probed(take(1), flags);
    if (rest_.starts_with('[')) return probed(take(class_size()), flags);
    return rest_.starts_with('\\') ? probed(take(escape_size()), flags) : literal(flags);
  }

  std::size_t class_size() const {
    std::size_t at = rest_.starts_with("[^") ? 2 : 1;
    do {
      const std::size_t name_end = rest_.substr(at).starts_with("[:") ? rest_.find(":]", at + 2) : no_match;
      at = name_end != no_match ? name_end + 2 : at + (rest_[at] == '\\' ? 2 : 1);
    } while (at < rest_.size() && rest_[at] != ']');
    return at + 1;
  }

  std::size_t escape_size() const {
    const char letter = rest_[1];
    if (is_digit(letter)) return std::min<std::size_t>(rest_.find_first_not_of("01234567", 1), 4);
    if (letter != 'x' && letter != 'p' && letter != 'P') return 2;
    return rest_[2] == '{' ? rest_.find('}') + 1 : letter == 'x' ? 4 : 3;
  }

  Outline element(CharSet set) {
    if (++elements_ > most_elements) throw Unreadable();
    traits_.beyond_ascii |= set.beyond_ascii() != CharSet::Share::none;
    traits_.names_carriage_return |= set == CharSet::of('\r');
    return Outline::of_set(std::move(set));
  }

  Outline literal(const Flags& flags) {
    const Decoded next = decode_element(rest_, binary_);
    const std::string_view bytes = take(next.size);
    if (!flags.ignores_case) return element(CharSet::of(next.code));
    return probed(RE2::QuoteMeta(piece_of(bytes)), flags, next.code);
  }

  // `letter` is given if the element is one character in any case.
  Outline probed(std::string_view source, const Flags& flags, std::optional<char32_t> letter = {}) {
    const std::string expression =
        std::string(flags.ignores_case ? "(?i)" : "") + (flags.dot_takes_newline ? "(?s)" : "") + std::string(source);
    const auto [known, is_new] = probed_.try_emplace(expression);
    if (is_new) known->second = members_of(RE2(expression, re2_options(binary_)), source, letter);
    // As for [+-[:alpha:]], whose class ends sooner than it seems to.
    if (known->second == CharSet()) throw Unreadable();
    return element(known->second);
  }

  CharSet members_of(const RE2& regex, std::string_view source, std::optional<char32_t> letter) {
    const auto takes = [&](char32_t code) {
      return RE2::FullMatch(binary_ ? std::string(1, static_cast<char>(code)) : encode(code), regex);
    };
    std::vector<CharSet::Range> members;
    const auto add_if_taken = [&](char32_t code) {
      if (takes(code)) members.push_back({code, code});
    };
    if (letter && !binary_) {
      std::ranges::for_each(possible_variants(*letter), add_if_taken);
      return CharSet::of_ranges(std::move(members));
    }
    for (char32_t code = 0; code < (binary_ ? 256U : 128U); ++code) add_if_taken(code);
    if (binary_) return CharSet::of_ranges(std::move(members));
    constexpr char32_t long_s = 0x17F;
    constexpr char32_t kelvin = 0x212A;
    if (!names_only_ascii(source)) {
      traits_.is_exact = false;
      members.push_back({0x80, last_code_point});
    } else {
      if (takes(last_code_point))
        members.insert(members.end(), {{0x80, long_s - 1}, {long_s + 1, kelvin - 1}, {kelvin + 1, last_code_point}});
      add_if_taken(long_s);
      add_if_taken(kelvin);
    }
    return CharSet::of_ranges(std::move(members));
  }

  std::string_view rest_;
  const bool binary_;
  PatternTraits traits_;
  std::size_t groups_ = 0;
  std::size_t elements_ = 0;
  std::map<std::string, CharSet> probed_;
};

}  // namespace

PatternTraits read_traits(std::string_view expression, bool binary) { return OutlineReader(expression, binary).read(); }

}  // namespace parse
