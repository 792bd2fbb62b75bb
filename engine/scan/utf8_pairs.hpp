// The pairs of adjacent bytes that UTF-8 forbids, as three shuffle tables: a bit for each kind of pair, which is set in
// all three only for such a pair. The method is Keiser and Lemire's.
#pragma once

#include "engine/scan/kernels.hpp"

namespace parse {

struct alignas(16) PairTables {
  NibbleTable first_high{};
  NibbleTable first_low{};
  NibbleTable second_high{};
};

inline constexpr PairTables pair_tables = [] {
  constexpr std::string_view any = "0123456789ABCDEF";
  constexpr std::string_view continuation = "89AB";
  constexpr std::array<std::array<std::string_view, 3>, 8> kinds{{
      {"CDEF", any, "01234567CDEF"},      // a lead byte that nothing continues
      {"01234567", any, continuation},    // a continuation of ASCII
      {"C", "01", continuation},          // overlong, in two bytes
      {"E", "0", "89"},                   // and in three
      {"E", "D", "AB"},                   // a surrogate
      {"F", "456789ABCDEF", "9AB"},       // beyond Unicode
      {"F", "056789ABCDEF", "8"},         // that, or overlong in four bytes
      {continuation, any, continuation},  // the top bit: right only in a character of three or four bytes
  }};
  PairTables tables;
  for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
    const auto mark = [&](NibbleTable& table, std::string_view nibbles) {
      for (const char nibble : nibbles) table[any.find(nibble)] |= static_cast<std::uint8_t>(1U << kind);
    };
    mark(tables.first_high, kinds[kind][0]);
    mark(tables.first_low, kinds[kind][1]);
    mark(tables.second_high, kinds[kind][2]);
  }
  return tables;
}();

}  // namespace parse
