// Characters, strings, files, URLs and bytes as text that reads back to the same value.
#include <algorithm>

#include "engine/value/char_set.hpp"
#include "engine/value/literals.hpp"
#include "engine/value/utf8.hpp"

namespace parse {
namespace {

// The caller deals with the quote or the braces that enclose the character.
void append_escaped(std::string& out, char32_t code, bool only_ascii) {
  constexpr char32_t spelled_with_caret = '^' - '@';
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code >= ' ' && code < 0x7F && code != '^') {
    out += static_cast<char>(code);
  } else if (code == '^' || code == '\n' || code == '\t' || code == 0x7F) {
    out += code == '^' ? "^^" : code == '\n' ? "^/" : code == '\t' ? "^-" : "^~";
  } else if (code < ' ' && code != spelled_with_caret) {
    out += '^';
    out += static_cast<char>(code + '@');
  } else if (code < 0xA0 || is_surrogate || (only_ascii && !is_stray_byte(code))) {
    out += "^(" + hexadecimal(code, 1) + ')';
  } else {
    out += encode(code);
  }
}

bool first_brace_is_closed(std::string_view text) {
  std::size_t open = 0;
  return std::any_of(text.begin(), text.end(), [&](char byte) {
    if (byte == '{') ++open;
    return byte == '}' && --open == 0;
  });
}

// Braces that pair up stay as they are. From the first that is never closed, all are escaped.
std::string in_braces(std::string_view text, bool only_ascii) {
  std::string out = "{";
  std::size_t open = 0;
  bool pairing = true;
  while (!text.empty()) {
    const Decoded next = decode(text);
    if (next.code == '{') {
      pairing = pairing && (open > 0 || first_brace_is_closed(text));
      if (pairing) ++open;
    }
    if (next.code == '{' || next.code == '}') {
      if (open == 0) out += '^';
      if (open > 0 && next.code == '}') --open;
    }
    append_escaped(out, next.code, only_ascii);
    text.remove_prefix(next.size);
  }
  out += '}';
  return out;
}

bool is_visible_ascii(char byte) { return byte > ' ' && byte < '\x7F'; }

// The characters that neither end a file or URL literal nor start an escape in it.
bool is_safe_in_location(char byte) {
  return is_visible_ascii(byte) && std::string_view("\"%;<>[\\]^`{|}()").find(byte) == std::string_view::npos;
}

}  // namespace

std::string character_literal(char32_t code, bool only_ascii) {
  std::string out = code == '"' ? "#\"^" : "#\"";
  append_escaped(out, code, only_ascii);
  return out + '"';
}

std::string quoted_literal(std::string_view text, bool only_ascii) {
  std::string out = "\"";
  while (!text.empty()) {
    const Decoded next = decode(text);
    if (next.code == '"') out += '^';
    append_escaped(out, next.code, only_ascii);
    text.remove_prefix(next.size);
  }
  out += '"';
  return out;
}

std::string string_literal(std::string_view text, bool only_ascii) {
  constexpr std::ptrdiff_t most_lines_in_quotes = 2;
  const bool braces = size_of_characters(text, longest_in_quotes) < text.size() ||
                      text.find('"') != std::string_view::npos ||
                      std::count(text.begin(), text.end(), '\n') > most_lines_in_quotes;
  return braces ? in_braces(text, only_ascii) : quoted_literal(text, only_ascii);
}

std::string file_literal(std::string_view name) {
  const bool plain = !name.empty() && name.front() != ':' && std::all_of(name.begin(), name.end(), [](char byte) {
    return is_safe_in_location(byte) || !is_ascii(byte);
  });
  return '%' + (plain ? std::string(name) : quoted_literal(name, false));
}

std::string url_literal(std::string_view url) {
  std::string out;
  const std::size_t colon = url.find(':');
  for (std::size_t index = 0; index < url.size(); ++index) {
    const char byte = url[index];
    // The scheme is read as a word is, and a comma after its colon would leave it a set-word.
    const bool in_scheme = colon != std::string_view::npos && index < colon;
    const bool misleads =
        in_scheme ? std::string_view(",#/@$").find(byte) != std::string_view::npos : byte == ',' && index == colon + 1;
    if (is_safe_in_location(byte) && !misleads) {
      out += byte;
    } else {
      out += '%' + hex_digits({&byte, 1});
    }
  }
  return out;
}

std::string hex_digits(std::string_view bytes) {
  std::string out;
  out.reserve(2 * bytes.size());
  for (const char byte : bytes) {
    out += hex_alphabet[static_cast<unsigned char>(byte) >> 4];
    out += hex_alphabet[byte & 0xF];
  }
  return out;
}

std::string hexadecimal(std::uint64_t number, std::size_t least_digits) {
  std::string digits;
  for (; number != 0 || digits.size() < least_digits; number /= 16) digits.insert(0, 1, hex_alphabet[number % 16]);
  return digits;
}

std::string bitmap_of(const CharSet& set) {
  const std::vector<CharSet::Range> ranges = (set.complemented() ? ~set : set).ranges();
  std::string bitmap(ranges.empty() ? 0 : ranges.back().last / 8 + 1, '\0');
  for (const CharSet::Range& range : ranges) {
    for (char32_t code = range.first; code <= range.last; ++code) {
      bitmap[code / 8] = static_cast<char>(bitmap[code / 8] | (0x80 >> (code % 8)));
    }
  }
  return bitmap;
}

}  // namespace parse
