// Text as the sequence of its characters' simple uppercase mappings.
#include "engine/value/caseless.hpp"

#include <algorithm>

#include "engine/value/utf8.hpp"

namespace parse {
namespace {

inline char32_t take_uppercase(std::string_view& text) {
  const Decoded next = decode(text);
  text.remove_prefix(next.size);
  if (next.code >= 0x80) return to_upper(next.code);
  return next.code >= 'a' && next.code <= 'z' ? next.code - ('a' - 'A') : next.code;
}

}  // namespace

bool has_no_case(std::string_view text) {
  return std::ranges::all_of(text,
                             [](char byte) { return is_ascii(byte) && ((byte | 0x20) < 'a' || (byte | 0x20) > 'z'); });
}

// FNV-1a over characters.
std::uint64_t hash_caseless(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325;
  while (!text.empty()) hash = (hash ^ take_uppercase(text)) * 0x100000001B3;
  return hash;
}

std::strong_ordering compare_caseless(std::string_view left, std::string_view right) {
  while (!left.empty() && !right.empty()) {
    const std::strong_ordering result = take_uppercase(left) <=> take_uppercase(right);
    if (std::is_neq(result)) return result;
  }
  return left.size() <=> right.size();
}

}  // namespace parse
