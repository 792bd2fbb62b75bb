// Skips a run of the characters of a set.
#pragma once

#include <string_view>

#include "engine/scan/kernels.hpp"
#include "engine/value/char_set.hpp"

namespace parse {

// The bytes that are members whatever follows them. In text that leaves out the bytes beyond ASCII, unless the set
// holds everything there.
ByteSet sure_bytes(const CharSet& set, bool binary);
// Whether membership depends on more than one byte.
inline bool needs_decoding(const CharSet& set, bool binary) {
  return !binary && set.beyond_ascii() == CharSet::Share::some;
}

class RunScanner {
 public:
  RunScanner(const CharSet& set, bool binary);

  // The first position from `from` that does not hold a member.
  std::size_t skip(std::string_view bytes, std::size_t from) const;
  // The bytes that are not sure to be members.
  const SetTables& stops() const { return stops_; }

 private:
  CharSet set_;
  SetTables stops_;
  bool decodes_;
  decltype(Kernels::find_in_set) find_;
};

}  // namespace parse
