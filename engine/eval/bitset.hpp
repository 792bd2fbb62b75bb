// A bitset! as a collection: its members are named as for `charset`.
#pragma once

#include "engine/eval/runtime.hpp"

namespace parse {

// The set that `charset` makes of a char, integer, string, binary or block.
Value make_charset(Runtime& runtime, const Value& specification);

// Whether it has all of the members.
bool bitset_holds(Runtime& runtime, const Value& bitset, const Value& members);
void set_bitset_members(Runtime& runtime, const Value& bitset, const Value& members, bool present);

}  // namespace parse
