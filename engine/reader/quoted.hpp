// Literals that run to a closing mark. Each function starts at the literal's first character and ends after its last.
#pragma once

#include "engine/reader/cursor.hpp"
#include "engine/value/value.hpp"

namespace parse::reader {

// In quotes, as the given type, or in braces.
Value read_quoted_string(Cursor& cursor, Type type = Type::string);
Value read_braced_string(Cursor& cursor);
// As in %{...}%, with any number of percent signs.
Value read_raw_string(Cursor& cursor);
Value read_character(Cursor& cursor);
Value read_tag(Cursor& cursor);
// As in #{...}, after a base of 2, 16 or 64 if there is one.
Value read_binary(Cursor& cursor);

}  // namespace parse::reader
