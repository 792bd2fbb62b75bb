// Makes any bytes safe to show on a terminal, and measures the result.
#include "io/formats/escape.hpp"

#include <utf8proc.h>

#include <optional>

#include "engine/value/literals.hpp"
#include "engine/value/utf8.hpp"

namespace parse::io {
namespace {

bool is_invisible(char32_t code) {
  const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  return category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_CF || category == UTF8PROC_CATEGORY_ZL ||
         category == UTF8PROC_CATEGORY_ZP;
}

std::optional<std::string> escape_of(char32_t code, char first_byte) {
  if (code == '\t') return "\\t";
  if (code == '\n') return "\\n";
  if (code == '\r') return "\\r";
  if (is_stray_byte(code) || code < ' ' || code == 0x7F) {
    return "\\x" + hexadecimal(static_cast<unsigned char>(first_byte), 2);
  }
  if (code > 0x7F && is_invisible(code)) return "\\u" + hexadecimal(code, 4);
  return std::nullopt;
}

}  // namespace

Shown escape_for_terminal(std::string_view bytes) {
  Shown shown;
  while (!bytes.empty()) {
    const auto [code, size] = decode(bytes);
    if (const std::optional<std::string> escape = escape_of(code, bytes.front())) {
      shown.text += *escape;
      shown.width += escape->size();
    } else {
      shown.text += bytes.substr(0, size);
      shown.width += static_cast<std::size_t>(utf8proc_charwidth(static_cast<utf8proc_int32_t>(code)));
    }
    bytes.remove_prefix(size);
  }
  return shown;
}

}  // namespace parse::io
