// Where the lines of saved text end, and how that text reads once CRLF, and perhaps CR, stand for a newline.
#pragma once

#include <cstddef>
#include <string_view>

#include "io/system/byte_buffer.hpp"

namespace parse::io {

// CR alone ends lines when so many first bytes hold no LF.
inline constexpr std::size_t ending_sample_size = std::size_t{64} << 10;

struct LineEndings {
  char separator = '\n';
  bool crlf = false;     // reads as a newline
  bool lone_cr = false;  // also reads as a newline

  std::size_t count(std::string_view saved) const;
  // The offset after the first ending that reaches `from`, or else the size.
  std::size_t next_cut(std::string_view saved, std::size_t from) const;
  // The offset after the last ending that reaches `from`, or else 0. More may follow, so a final CR is not one yet.
  std::size_t last_cut(std::string_view saved, std::size_t from) const;
  // The first ending, as a literal. LF if there is none.
  std::string_view first(std::string_view saved) const;

  // Returns false, and writes nothing, if the text reads as it is.
  bool translate(std::string_view saved, ByteBuffer& into) const;
  // How many saved bytes read as so many bytes of text.
  std::size_t saved_size(std::string_view saved, std::size_t text_size) const;
};

// Each LF becomes the ending, but for one of a CRLF that the text spells out.
void add_with_ending(std::string_view text, std::string_view ending, ByteBuffer& into);

}  // namespace parse::io
