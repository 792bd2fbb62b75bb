// What the analyses of code know of a built-in beyond its Effects. One that has no row gives anything, and if it runs
// data, then any block that it is handed is data.
#pragma once

#include "engine/value/value.hpp"

namespace parse::code {

enum class Intrinsic : std::uint8_t {
  other,
  // These run their literal blocks, and nothing else.
  when,
  unless,
  either,
  any,
  all,
  attempt,
  loop,
  each,  // also sets the words that it is handed first
  switch_of,
  rejoin,
  // These may run a block that they are handed as a value.
  case_of,
  reduce,
  print,
  format,
  replace,
  // These run nothing.
  to,
  make,
  to_integer,
  negation,
  add,
  subtract,
  multiply,
  less,
  at_most,
  greater,
  at_least,
  equal,
  unequal,
  leave,  // `return`
  changes_two,
  select,
  put,
  append,
  take,
  clear,
  // These reach further than their arguments show.
  do_value,
  set,
  parse,
  apply,
  codec,
  choose,  // `pick`
};

enum class Gives : std::uint8_t {
  anything,
  integer,  // a guess: arithmetic may give another scalar, and `load` anything
  new_text,
  new_block,
  new_value,
  first_argument,
  position,  // another place in the first argument
  branch,    // what one of its blocks gives
  function,  // may make or fetch one
};

struct BuiltinTraits {
  std::string_view name;
  Intrinsic intrinsic = Intrinsic::other;
  Gives gives = Gives::anything;
  bool runs_any_value = false;  // not only a block
};

// For a function that code defined, or any other value, the traits are empty.
const BuiltinTraits& traits_of(const Value& function);

// The first argument that may be a block to run, or the greatest size.
std::size_t first_body(Intrinsic intrinsic);

// Whether `to` and `make` give a value of this type without running code or making words.
bool is_plain_type(const Value& type);

}  // namespace parse::code
