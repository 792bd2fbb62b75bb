#include "engine/value/char_set.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>

#include "engine/value/utf8.hpp"

namespace parse {
namespace {

using Ranges = std::vector<CharSet::Range>;

enum class SetOperation { either, both, only_left };

// Longer chains of operations are worked out into ranges, which bounds the cost of a test.
constexpr int deepest_formula = 16;

// In the order of utf8proc_category_t.
constexpr std::array<std::string_view, 30> category_names{"Cn", "Lu", "Ll", "Lt", "Lm", "Lo", "Mn", "Mc", "Me", "Nd",
                                                          "Nl", "No", "Pc", "Pd", "Ps", "Pe", "Pi", "Pf", "Po", "Sm",
                                                          "Sc", "Sk", "So", "Zs", "Zl", "Zp", "Cc", "Cf", "Cs", "Co"};

bool in_categories(std::uint32_t categories, char32_t code) {
  return (categories >> static_cast<unsigned>(utf8proc_category(static_cast<utf8proc_int32_t>(code))) & 1U) != 0;
}

bool combine_membership(SetOperation operation, bool left, bool right) {
  if (operation == SetOperation::either) return left || right;
  return left && right == (operation == SetOperation::both);
}

bool in_ranges(const Ranges& ranges, char32_t code) {
  const auto range = std::partition_point(ranges.begin(), ranges.end(), [&](auto each) { return each.last < code; });
  return range != ranges.end() && range->first <= code;
}

// Ranges arrive in order of their first code.
void extend_ranges(Ranges& ranges, CharSet::Range range) {
  if (!ranges.empty() && ranges.back().last + 1 >= range.first) {
    ranges.back().last = std::max(ranges.back().last, range.last);
  } else {
    ranges.push_back(range);
  }
}

Ranges combine_ranges(SetOperation operation, const Ranges& left, const Ranges& right) {
  std::vector<char32_t> edges;
  for (const Ranges* side : {&left, &right}) {
    for (const auto& range : *side) edges.insert(edges.end(), {range.first, range.last + 1});
  }
  std::inplace_merge(edges.begin(), edges.begin() + static_cast<std::ptrdiff_t>(2 * left.size()), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  Ranges result;
  for (std::size_t index = 0; index + 1 < edges.size(); ++index) {
    if (combine_membership(operation, in_ranges(left, edges[index]), in_ranges(right, edges[index]))) {
      extend_ranges(result, {edges[index], edges[index + 1] - 1});
    }
  }
  return result;
}

}  // namespace

// A leaf holds ranges and categories; any other node combines two formulas.
struct CharSet::Formula {
  using Pointer = std::shared_ptr<const Formula>;

  Ranges ranges;
  std::uint32_t categories = 0;
  SetOperation operation = SetOperation::either;
  Pointer left;
  Pointer right;
  int depth = 0;

  static Pointer leaf(Ranges members, std::uint32_t categories = 0) {
    if (members.empty() && categories == 0) return nullptr;
    auto formula = std::make_shared<Formula>();
    formula->ranges = std::move(members);
    formula->categories = categories;
    return formula;
  }

  static Pointer combine(SetOperation operation, const Pointer& left, const Pointer& right) {
    if (!left) return operation == SetOperation::either ? right : nullptr;
    if (!right) return operation == SetOperation::both ? nullptr : left;
    const bool leaves = left->depth == 0 && right->depth == 0;
    const std::uint32_t categories = left->categories | right->categories;
    if (leaves && (operation == SetOperation::either || categories == 0)) {
      return leaf(combine_ranges(operation, left->ranges, right->ranges), categories);
    }
    const Formula formula{{}, 0, operation, left, right, std::max(left->depth, right->depth) + 1};
    return formula.depth > deepest_formula ? leaf(formula.members()) : std::make_shared<Formula>(formula);
  }

  bool plain() const { return depth == 0 && categories == 0; }

  bool contains(char32_t code) const {
    if (depth > 0) return combine_membership(operation, left->contains(code), right->contains(code));
    return (categories != 0 && in_categories(categories, code)) || in_ranges(ranges, code);
  }

  Ranges members() const {
    if (plain()) return ranges;
    Ranges result;
    for (char32_t code = 256; code <= last_code_point; ++code) {
      if (contains(code)) extend_ranges(result, {code, code});
    }
    return result;
  }
};

CharSet CharSet::range(char32_t first, char32_t last) { return of_ranges({{first, last}}); }

CharSet CharSet::of_ranges(std::vector<Range> ranges) {
  std::sort(ranges.begin(), ranges.end(), [](Range left, Range right) { return left.first < right.first; });
  CharSet set;
  Ranges high;
  for (const Range range : ranges) {
    for (char32_t code = range.first; code <= range.last && code < 256; ++code) set.low_.set(code);
    const Range part{std::max<char32_t>(range.first, 256), std::min(range.last, last_code_point)};
    if (part.first <= part.last) extend_ranges(high, part);
  }
  set.high_ = Formula::leaf(std::move(high));
  return set;
}

CharSet::Range CharSet::range_around(char32_t member) const {
  if (member < 256 || is_stray_byte(member) || (high_ && !high_->plain())) return {member, member};
  if (!high_) return {256, last_code_point};
  const Ranges& ranges = high_->ranges;
  const auto next = std::partition_point(ranges.begin(), ranges.end(), [&](auto each) { return each.last < member; });
  if (!complemented_) return *next;
  return {next != ranges.begin() ? next[-1].last + 1 : 256, next != ranges.end() ? next->first - 1 : last_code_point};
}

CharSet CharSet::of_characters(std::string_view utf8) {
  Ranges ranges;
  while (!utf8.empty()) {
    const Decoded next = decode(utf8);
    ranges.push_back({next.code, next.code});
    utf8.remove_prefix(next.size);
  }
  return of_ranges(std::move(ranges));
}

std::optional<CharSet> CharSet::category(std::string_view name) {
  std::uint32_t categories = 0;
  for (std::size_t index = 0; index < category_names.size(); ++index) {
    if (!name.empty() && category_names[index].starts_with(name)) categories |= 1U << index;
  }
  if (categories == 0) return std::nullopt;
  CharSet set;
  for (char32_t code = 0; code < 256; ++code) set.low_[code] = in_categories(categories, code);
  set.high_ = Formula::leaf({}, categories);
  return set;
}

CharSet CharSet::operator&(const CharSet& other) const {
  if (complemented_ && !other.complemented_) return other & *this;
  CharSet set;
  set.low_ = low_ & other.low_;
  set.complemented_ = complemented_;
  const SetOperation with_plain = other.complemented_ ? SetOperation::only_left : SetOperation::both;
  set.high_ = Formula::combine(complemented_ ? SetOperation::either : with_plain, high_, other.high_);
  return set;
}

CharSet CharSet::operator|(const CharSet& other) const { return ~(~*this & ~other); }

CharSet CharSet::operator~() const {
  CharSet set = *this;
  set.low_.flip();
  set.complemented_ = !complemented_;
  return set;
}

bool CharSet::operator==(const CharSet& other) const {
  return low_ == other.low_ && complemented_ == other.complemented_ &&
         (high_ == other.high_ || ranges() == other.ranges());
}

bool CharSet::contains_high(char32_t code) const {
  return complemented_ != (high_ && !is_stray_byte(code) && high_->contains(code));
}

std::vector<CharSet::Range> CharSet::ranges() const {
  Ranges result;
  for (char32_t code = 0; code < 256; ++code) {
    if (low_[code]) extend_ranges(result, {code, code});
  }
  Ranges high = high_ ? high_->members() : Ranges();
  if (complemented_) high = combine_ranges(SetOperation::only_left, {{256, last_code_point}}, high);
  for (const Range range : high) extend_ranges(result, range);
  return result;
}

CharSet::Share CharSet::beyond_ascii() const {
  const std::size_t latin = (low_ >> 128).count();
  if (high_ || latin != (complemented_ ? 128 : 0)) return Share::some;
  return complemented_ ? Share::all : Share::none;
}

std::optional<std::vector<char32_t>> CharSet::few_beyond_ascii(std::size_t most) const {
  if (complemented_ || (high_ && !high_->plain())) return std::nullopt;
  std::vector<char32_t> members;
  for (const Range range : ranges()) {
    for (char32_t code = std::max<char32_t>(range.first, 128); code <= range.last; ++code) {
      if (members.size() == most) return std::nullopt;
      members.push_back(code);
    }
  }
  return members;
}

}  // namespace parse
