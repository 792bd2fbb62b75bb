// Values that hold no other values. Each function ends just after the value, or throws ReadError.
#pragma once

#include <optional>

#include "engine/reader/cursor.hpp"
#include "engine/value/value.hpp"

namespace parse::reader {

// A word, get-word or lit-word that is followed at once by a slash is the head of a path.
Value read_atom(Cursor& cursor);
Value read_query_atom(Cursor& cursor);
// What stands after a slash in a path, unless it is a paren.
Value read_path_item(Cursor& cursor);
// As in #(none) or #[none]. Nothing, with the cursor unmoved, where a map starts.
std::optional<Value> read_construction(Cursor& cursor);

// Whether a token may end here.
bool at_boundary(const Cursor& cursor);

}  // namespace parse::reader
