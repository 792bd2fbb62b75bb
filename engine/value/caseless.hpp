// Hashing and ordering of text without regard to case.
#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

namespace parse {

// Whether it is all ASCII, with no letter.
bool has_no_case(std::string_view text);

std::uint64_t hash_caseless(std::string_view text);
std::strong_ordering compare_caseless(std::string_view left, std::string_view right);

inline bool equal_caseless(std::string_view left, std::string_view right) {
  return left == right || std::is_eq(compare_caseless(left, right));
}

}  // namespace parse
