// Interned names. Words ignore case but remember their spelling, so a symbol carries a number for each.
#pragma once

#include <cstdint>
#include <string_view>

namespace parse {

struct Symbol {
  std::uint32_t spelling;  // equal for the same bytes
  std::uint32_t identity;  // equal for names that differ only in case; small and dense

  // The table serves the whole process and may be used from any thread.
  static Symbol intern(std::string_view name);
  static Symbol from_spelling(std::uint32_t spelling);
  std::string_view name() const;
  // Whether any name so far has `|` beside other characters. Few runs have one, and the others need not look for it.
  static bool some_name_joins_bar();

  bool operator==(const Symbol& other) const { return identity == other.identity; }
};

}  // namespace parse
