#include "io/formats/formula.hpp"

namespace parse::io {

// A sign, digits with perhaps a fraction, and perhaps an exponent.
bool is_plain_number(std::string_view text) {
  const auto take = [&text](std::string_view bytes) {
    const bool found = !text.empty() && bytes.find(text.front()) != std::string_view::npos;
    if (found) text.remove_prefix(1);
    return found;
  };
  const auto take_digits = [&take] {
    bool found = false;
    while (take("0123456789")) found = true;
    return found;
  };
  take("+-");
  const bool whole = take_digits();
  const bool fraction = take(".,") && take_digits();
  if (!whole && !fraction) return false;
  if (!take("eE")) return text.empty();
  take("+-");
  return take_digits() && text.empty();
}

}  // namespace parse::io
