// Sets of characters. Codes below 256 are a bitmap. The rest is kept as a formula over ranges and Unicode categories,
// so that `letter` and its unions cost nothing to build.
#pragma once

#include <bitset>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

namespace parse {

using ByteSet = std::bitset<256>;

class CharSet {
 public:
  struct Range {
    char32_t first;
    char32_t last;
    bool operator==(const Range&) const = default;
  };

  CharSet() = default;  // empty
  static CharSet of(char32_t code) { return range(code, code); }
  static CharSet range(char32_t first, char32_t last);
  static CharSet of_ranges(std::vector<Range> ranges);
  static CharSet of_characters(std::string_view utf8);
  // A general category, such as "Lu", or a whole class of them, such as "L".
  static std::optional<CharSet> category(std::string_view name);

  CharSet operator|(const CharSet& other) const;
  CharSet operator&(const CharSet& other) const;
  CharSet operator~() const;
  bool operator==(const CharSet& other) const;

  bool contains(char32_t code) const { return code < 256 ? low_[code] : contains_high(code); }
  const ByteSet& low() const { return low_; }
  // Only a complemented set holds the bytes that are not UTF-8.
  bool complemented() const { return complemented_; }
  // The members among Unicode's code points, in order. Slow for a set with categories.
  std::vector<Range> ranges() const;

  // What is known at once of the characters beyond ASCII, stray bytes included. `some` may hide either of the others.
  enum class Share { none, some, all };
  Share beyond_ascii() const;
  // As many members around this one as are known at once.
  Range range_around(char32_t member) const;
  // The members beyond ASCII, if they are known at once and are at most `most`.
  std::optional<std::vector<char32_t>> few_beyond_ascii(std::size_t most) const;

 private:
  struct Formula;

  bool contains_high(char32_t code) const;

  ByteSet low_;
  bool complemented_ = false;
  std::shared_ptr<const Formula> high_;  // codes from 256, before complementing; null for none
};

}  // namespace parse
