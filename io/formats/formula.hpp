// Text that a spreadsheet would run.
#pragma once

#include <string_view>

namespace parse::io {

inline constexpr std::string_view formula_warning =
    "cells that a spreadsheet would run as a formula were given a leading '; --no-formula-guard turns this off";

bool is_plain_number(std::string_view text);

inline bool is_formula(std::string_view text) {
  switch (text.empty() ? '\0' : text.front()) {
    case '=':
    case '@':
    case '\t':
    case '\r': return true;
    case '+':
    case '-': return text != "-" && !is_plain_number(text);
    default: return false;
  }
}

}  // namespace parse::io
