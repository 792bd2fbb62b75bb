// The marks and names of the built-in encodings, and the guess at UTF-16.
#include "io/coding/detection.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <optional>

#include "engine/value/error.hpp"
#include "engine/value/utf8.hpp"
#include "io/coding/encoding.hpp"
#include "io/coding/system_encoding.hpp"
#include "io/system/file.hpp"

namespace parse::io {
namespace {

using namespace std::string_view_literals;

struct BuiltInEncoding {
  Encoding encoding;
  std::string_view name;
  std::string_view mark;
  std::array<std::string_view, 3> spellings;  // in lower case, without punctuation
};

// The mark of UTF-32LE begins with that of UTF-16LE, so it comes first.
constexpr std::array built_in_encodings = {
    BuiltInEncoding{Encoding::utf8, "UTF-8", byte_order_mark, {"utf8", "utf8sig"}},
    BuiltInEncoding{Encoding::utf32le, "UTF-32LE", "\xFF\xFE\0\0"sv, {"utf32le", "utf32"}},
    BuiltInEncoding{Encoding::utf32be, "UTF-32BE", "\0\0\xFE\xFF"sv, {"utf32be"}},
    BuiltInEncoding{Encoding::utf16le, "UTF-16LE", "\xFF\xFE", {"utf16le", "utf16"}},
    BuiltInEncoding{Encoding::utf16be, "UTF-16BE", "\xFE\xFF", {"utf16be"}},
    BuiltInEncoding{Encoding::latin1, "ISO-8859-1", "", {"iso88591", "latin1", "l1"}},
    BuiltInEncoding{Encoding::windows1252, "Windows-1252", "", {"windows1252", "cp1252", "win1252"}},
};

constexpr std::size_t fewest_pairs = 8;

std::string spelling_of(const std::string& name) {
  std::string spelling;
  for (const char byte : name) {
    if (byte == '-' || byte == '_' || byte == ' ') continue;
    spelling += static_cast<char>(std::tolower(static_cast<unsigned char>(byte)));
  }
  return spelling;
}

Encoding encoding_spelled(std::string_view spelling) {
  for (const BuiltInEncoding& known : built_in_encodings) {
    if (!spelling.empty() && std::ranges::count(known.spellings, spelling) > 0) return known.encoding;
  }
  return Encoding::other;
}

const BuiltInEncoding* marked_encoding(std::string_view head, bool named_utf16) {
  for (const BuiltInEncoding& known : built_in_encodings) {
    if (named_utf16 && known.encoding == Encoding::utf32le) continue;
    if (!known.mark.empty() && head.starts_with(known.mark)) return &known;
  }
  return nullptr;
}

// Byte pairs that are an ASCII character and a NUL, in each order.
struct PairCounts {
  std::size_t all = 0;
  std::size_t little_endian = 0;
  std::size_t big_endian = 0;
};

PairCounts count_pairs(std::string_view head) {
  PairCounts counts;
  counts.all = std::min(head.size(), encoding_sample_size) / 2;
  for (std::size_t pair = 0; pair < counts.all; ++pair) {
    const char first = head[2 * pair];
    const char second = head[2 * pair + 1];
    if (!is_ascii(first) || !is_ascii(second)) continue;
    if (first != 0 && second == 0) ++counts.little_endian;
    if (first == 0 && second != 0) ++counts.big_endian;
  }
  return counts;
}

Encoding guess_encoding(std::string_view head) {
  if (head.substr(0, encoding_sample_size).find('\0') == std::string_view::npos) return Encoding::utf8;
  const PairCounts counts = count_pairs(head);
  if (counts.all < fewest_pairs) return Encoding::utf8;
  if (10 * counts.little_endian >= 9 * counts.all) return Encoding::utf16le;
  return 10 * counts.big_endian >= 9 * counts.all ? Encoding::utf16be : Encoding::utf8;
}

// Beyond ASCII, wide text shows in its spaces and line feeds: they are units of their own, and NUL stands only where
// the high bytes of units do. That is too weak to act on, but worth a warning.
bool resembles_units(std::string_view head, std::size_t width, bool big_endian) {
  const std::size_t units = std::min(head.size(), encoding_sample_size) / width;
  std::size_t separators = 0;
  std::size_t odd_units = 0;
  for (std::size_t unit = 0; unit < units; ++unit) {
    std::uint32_t code = 0;
    for (std::size_t byte = 0; byte < width; ++byte) {
      code = code << 8U | static_cast<unsigned char>(head[unit * width + (big_endian ? byte : width - 1 - byte)]);
    }
    const bool is_separator = code == ' ' || code == '\n' || code == '\r' || code == '\t';
    if (code > last_code_point || (code < ' ' && !is_separator)) return false;
    separators += is_separator ? 1 : 0;
    odd_units += code % 256 == 0 ? 1 : 0;
  }
  return units >= fewest_pairs && separators >= 2 && odd_units < separators;
}

std::string_view resembled_encoding(std::string_view head) {
  if (head.substr(0, encoding_sample_size).find('\0') == std::string_view::npos) return {};
  if (resembles_units(head, 4, false)) return "UTF-32LE";
  if (resembles_units(head, 4, true)) return "UTF-32BE";
  if (resembles_units(head, 2, false)) return "UTF-16LE";
  return resembles_units(head, 2, true) ? "UTF-16BE" : "";
}

// A name that leaves the byte order open takes the one that the bytes suggest.
Encoding unmarked_encoding(std::string_view head, std::string_view spelling, bool guesses) {
  if (spelling.empty()) return guesses ? guess_encoding(head) : Encoding::utf8;
  if (spelling == "utf32" && head.starts_with("\0\0"sv)) return Encoding::utf32be;
  if (spelling == "utf16") {
    const PairCounts counts = count_pairs(head);
    if (counts.big_endian > counts.little_endian) return Encoding::utf16be;
  }
  return encoding_spelled(spelling);
}

}  // namespace

bool settles_encoding(std::string_view head, char separator, bool guesses) {
  const auto may_begin_mark = [head](const BuiltInEncoding& known) {
    return known.mark.size() > head.size() && known.mark.starts_with(head);
  };
  if (std::ranges::any_of(built_in_encodings, may_begin_mark)) return false;
  if (marked_encoding(head, false) != nullptr) return true;
  if (head.find(separator) == std::string_view::npos) return false;
  return !guesses || head.size() >= 2 * fewest_pairs || head.find('\0') == std::string_view::npos;
}

void detect_encoding(std::string_view head, const std::string& name, bool guesses, InputForm& form) {
  const std::string spelling = spelling_of(name);
  const BuiltInEncoding* const marked = marked_encoding(head, spelling.starts_with("utf16"));
  form.encoding = marked != nullptr ? marked->encoding : unmarked_encoding(head, spelling, guesses);
  form.mark = marked != nullptr ? marked->mark : "";
  if (guesses && marked == nullptr && form.encoding == Encoding::utf8) form.resembles = resembled_encoding(head);
  const auto known = std::ranges::find(built_in_encodings, form.encoding, &BuiltInEncoding::encoding);
  form.encoding_name = known != built_in_encodings.end() ? std::string(known->name) : name;
}

void take_declared_encoding(const std::string& name, InputForm& form) {
  if (name.empty()) return;
  detect_encoding({}, name, false, form);
  if (form.encoding == Encoding::utf8) return;
  ByteBuffer spelled;
  try {
    make_encoder(form)->convert(name, spelled, true);
  } catch (const Error&) {
    throw_fault("it declares the encoding " + name + ", which this system cannot decode; see --encoding");
  }
  // Some encodings open with an escape sequence.
  if (spelled.view().ends_with(name)) return;
  throw_fault("it declares the encoding " + name + ", but is not saved in it; give the true one with --encoding");
}

void check_encoding_name(const std::string& name) {
  if (encoding_spelled(spelling_of(name)) == Encoding::other) make_system_decoder(name, false);
}

}  // namespace parse::io
