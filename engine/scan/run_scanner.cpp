#include "engine/scan/run_scanner.hpp"

#include "engine/scan/finder.hpp"
#include "engine/value/utf8.hpp"

namespace parse {

ByteSet sure_bytes(const CharSet& set, bool binary) {
  return needs_decoding(set, binary) ? set.low() << 128 >> 128 : set.low();
}

RunScanner::RunScanner(const CharSet& set, bool binary)
    : set_(set),
      stops_(set_tables(~sure_bytes(set, binary))),
      decodes_(needs_decoding(set, binary)),
      find_(kernels().find_in_set) {}

std::size_t RunScanner::skip(std::string_view bytes, std::size_t from) const {
  if (!decodes_) return find_(stops_, bytes, from);
  // The letters of a script lie close together.
  for (CharSet::Range known{1, 0}; from < bytes.size();) {
    if (!is_ascii(bytes[from])) {
      const Decoded next = decode_common(bytes.substr(from));
      if (next.code < known.first || next.code > known.last) {
        if (!set_.contains(next.code)) break;
        known = set_.range_around(next.code);
      }
      from += next.size;
    } else if (stops_.contains(bytes[from])) {
      break;
    } else {
      // In other scripts a lone ASCII character is common, and not worth a vector.
      ++from;
      if (from < bytes.size() && is_ascii(bytes[from]) && !stops_.contains(bytes[from]))
        from = find_(stops_, bytes, from);
    }
  }
  return from;
}

}  // namespace parse
