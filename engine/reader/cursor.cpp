// White space, comments, and the wording of the reader's errors.
#include "engine/reader/cursor.hpp"

#include "engine/reader/reader.hpp"
#include "engine/value/literals.hpp"
#include "engine/value/utf8.hpp"

namespace parse::reader {
namespace {

// Fit for one line of a terminal, whatever the bytes.
std::string shown_token(std::string_view token) {
  constexpr std::size_t most_characters = 40;
  std::string shown;
  for (std::size_t count = 0; !token.empty() && count < most_characters; ++count) {
    const Decoded next = decode(token);
    const std::string_view bytes = token.substr(0, next.size);
    const bool printable = next.code >= ' ' && (next.code < 0x7F || next.code >= 0xA0) && !is_stray_byte(next.code);
    shown += printable ? std::string(bytes) : "^(" + hex_digits(bytes) + ")";
    token.remove_prefix(next.size);
  }
  return token.empty() ? shown : shown + "...";
}

}  // namespace

std::size_t wide_space_size(std::string_view text) {
  if (text.empty() || is_ascii(text.front())) return 0;
  const auto [code, size] = decode(text);
  const bool space = code == 0x85 || code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200A) ||
                     code == 0x2028 || code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x3000;
  return space ? size : 0;
}

bool Cursor::skip_space() {
  bool line_ended = false;
  while (!at_end()) {
    const char byte = text[offset];
    if (is_blank(byte)) {
      line_ended = line_ended || byte == '\n';
      ++offset;
    } else if (byte == ';') {
      offset = std::min(text.find('\n', offset), text.size());
    } else if (const std::size_t size = is_ascii(byte) ? 0 : wide_space_size(rest()); size != 0) {
      offset += size;
    } else {
      break;
    }
  }
  return line_ended;
}

void Cursor::fail(std::size_t at, const char* id, const std::string& message) const {
  throw ReadError(Error(ErrorKind::syntax, id, message, start.plus(at)), at);
}

void Cursor::fail_invalid(std::size_t begin, std::string_view what) const {
  constexpr std::size_t most_bytes = 200;
  Cursor end{text.substr(0, begin + most_bytes), std::min(std::max(offset, begin + 1), begin + most_bytes)};
  end.take_until(is_delimiter);
  fail(begin, "invalid", "invalid " + std::string(what) + ": " + shown_token(end.since(begin)));
}

void Cursor::fail_unexpected() const {
  fail(offset, "invalid", "unexpected character " + shown_token(rest().substr(0, decode(rest()).size)));
}

void Cursor::fail_unclosed(std::size_t begin, std::string_view closer, std::string_view what) const {
  fail(begin, "missing", "missing " + std::string(closer) + " to close this " + std::string(what));
}

}  // namespace parse::reader
