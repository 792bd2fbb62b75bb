// The sets of letters and marks, built on first use.
#include "engine/value/letters.hpp"

namespace parse {

const CharSet& combining_marks() {
  static const CharSet marks = CharSet::category("M").value();
  return marks;
}

const CharSet& letters() {
  // These follow emoji and other symbols, where a search for words would find them alone.
  static const CharSet marks_of_symbols = CharSet::of_ranges({{0x20D0, 0x20FF}, {0xFE0E, 0xFE0F}});
  static const CharSet all = CharSet::category("L").value() | (combining_marks() & ~marks_of_symbols);
  return all;
}

}  // namespace parse
