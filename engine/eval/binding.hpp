// Copies of code whose words are bound anew. Only blocks are copied: strings stay shared with the original.
#pragma once

#include <optional>

#include "engine/value/context.hpp"

namespace parse {

// A copy of every block in `code`, in which the words that the context has are bound to it.
Value bound_copy(const Value& code, Context& context);

// `code` with the words of one context bound to the same slots of another. Blocks without such words are shared, so
// that a literal block keeps what one call of a function puts into it.
Value moved_to_context(const Value& code, const Context& from, Context& to);

// Whether `inner` is `code` or a block somewhere in it.
bool holds_block(const Value& code, const Block& inner);

}  // namespace parse
