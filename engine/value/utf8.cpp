#include "engine/value/utf8.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

namespace parse {
namespace {

Decoded stray(char byte) { return {stray_byte_base + static_cast<unsigned char>(byte), 1}; }

// Characters whose uppercase maps back to another one, so that no mapping leads to them.
constexpr std::array<char32_t, 27> secondary_forms{
    0x00B5, 0x0131, 0x017F, 0x01C5, 0x01C8, 0x01CB, 0x01F2, 0x0345, 0x03C2, 0x03D0, 0x03D1, 0x03D5, 0x03D6, 0x03F0,
    0x03F1, 0x03F5, 0x1C80, 0x1C81, 0x1C82, 0x1C83, 0x1C84, 0x1C85, 0x1C86, 0x1C87, 0x1C88, 0x1E9B, 0x1FBE};

}  // namespace

// By hand because it runs for each character beyond ASCII, and utf8proc_iterate cannot be inlined.
Decoded decode_wide(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0xC2 || lead > 0xF4) return stray(text.front());
  const unsigned size = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (text.size() < size) return stray(text.front());
  char32_t code = lead & (0x7FU >> size);
  for (unsigned index = 1; index < size; ++index) {
    if (!is_continuation(text[index])) return stray(text.front());
    code = code << 6U | (static_cast<unsigned char>(text[index]) & 0x3FU);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < least[size] || code > last_code_point || surrogate) return stray(text.front());
  return {code, size};
}

Decoded decode_last(std::string_view text) {
  std::size_t size = 1;
  while (size < 4 && size < text.size() && is_continuation(text[text.size() - size])) ++size;
  const Decoded last = decode(text.substr(text.size() - size));
  return last.size == size ? last : stray(text.back());
}

std::size_t outside_character(std::string_view text, std::size_t from, std::size_t position) {
  if (position == text.size()) return position;
  std::size_t lead = position;
  while (lead > from && position - lead < longest_character - 1 && is_continuation(text[lead])) --lead;
  return lead == position ? position : std::max(position, lead + decode(text.substr(lead)).size);
}

std::string encode(char32_t code) {
  if (is_stray_byte(code)) return {static_cast<char>(code - stray_byte_base)};
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
  return {bytes.begin(), bytes.begin() + size};
}

std::size_t ascii_prefix(std::string_view text) {
  std::size_t size = 0;
  for (std::array<std::uint64_t, 2> words{}; size + sizeof words <= text.size(); size += sizeof words) {
    std::memcpy(words.data(), text.data() + size, sizeof words);
    if (((words[0] | words[1]) & 0x8080808080808080U) != 0) break;
  }
  while (size < text.size() && is_ascii(text[size])) ++size;
  return size;
}

std::size_t valid_prefix(std::string_view text) {
  std::size_t size = 0;
  while (size < text.size()) {
    if (is_ascii(text[size])) {
      size += ascii_prefix(text.substr(size));
      continue;
    }
    const Decoded next = decode_wide(text.substr(size));
    if (is_stray_byte(next.code)) break;
    size += next.size;
  }
  return size;
}

std::size_t count_characters(std::string_view text) {
  std::size_t count = 0;
  while (!text.empty()) {
    const std::size_t plain = is_ascii(text.front()) ? ascii_prefix(text) : 0;
    count += std::max<std::size_t>(plain, 1);
    text.remove_prefix(plain > 0 ? plain : decode_wide(text).size);
  }
  return count;
}

std::size_t size_of_characters(std::string_view text, std::size_t count) {
  std::size_t size = 0;
  while (count > 0 && size < text.size()) {
    const std::size_t plain = is_ascii(text[size]) ? ascii_prefix(text.substr(size, count)) : 0;
    count -= std::max<std::size_t>(plain, 1);
    size += plain > 0 ? plain : decode_wide(text.substr(size)).size;
  }
  return size;
}

char32_t to_upper(char32_t code) {
  if (code < 0x80) return code >= 'a' && code <= 'z' ? code - ('a' - 'A') : code;
  // utf8proc gives the capital sharp s, which Unicode's simple mapping does not.
  if (code == 0xDF || is_stray_byte(code)) return code;
  return static_cast<char32_t>(utf8proc_toupper(static_cast<utf8proc_int32_t>(code)));
}

char32_t to_lower(char32_t code) {
  if (code < 0x80) return code >= 'A' && code <= 'Z' ? code + ('a' - 'A') : code;
  return is_stray_byte(code) ? code : static_cast<char32_t>(utf8proc_tolower(static_cast<utf8proc_int32_t>(code)));
}

std::vector<char32_t> case_variants(char32_t code) {
  const char32_t upper = to_upper(code);
  std::vector<char32_t> variants;
  const auto consider = [&](char32_t other) {
    if (to_upper(other) == upper && std::count(variants.begin(), variants.end(), other) == 0) variants.push_back(other);
  };
  for (const char32_t other : {code, upper, to_lower(upper)}) consider(other);
  // ASCII is settled without touching the pages of Unicode's tables, which start-up would notice.
  if (upper == 'I') variants.push_back(0x131);
  if (upper == 'S') variants.push_back(0x17F);
  if (upper >= 0x80) std::for_each(secondary_forms.begin(), secondary_forms.end(), consider);
  std::sort(variants.begin(), variants.end());
  variants.erase(std::unique(variants.begin(), variants.end()), variants.end());
  return variants;
}

std::size_t match_prefix(std::string_view text, std::string_view literal, bool exact_case) {
  std::size_t size = 0;
  while (!literal.empty()) {
    if (size == text.size()) return no_match;
    const Decoded wanted = decode(literal);
    const Decoded found = decode(text.substr(size));
    if (wanted.code != found.code && (exact_case || to_upper(wanted.code) != to_upper(found.code))) return no_match;
    literal.remove_prefix(wanted.size);
    size += found.size;
  }
  return size;
}

}  // namespace parse
