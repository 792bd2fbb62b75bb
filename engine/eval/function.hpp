// Functions as values: built-in ones, and those that code defines.
#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "engine/eval/runtime.hpp"

namespace parse {

// One value for each word of the specification, in its order: a logic for a refinement, and none for the arguments
// of a refinement that was not used. Their types have been checked.
using Arguments = std::span<Value>;

// `specification` is Red source without the brackets, as in "series [series!] /part length [integer!]".
Value make_native(std::string_view name, std::string_view specification, Effects effects,
                  std::function<Value(Runtime&, Arguments)> body);

// Of a native! or op!. The effects of a function! are those of the words in its body.
Effects effects_of(const Value& function);
// The same for a call by a word, which has no refinements: `reduce` changes no series, though `reduce/into` does.
Effects plain_effects_of(const Value& function);
// The bound body of a function!, or of the function! behind an op!. Otherwise none.
Value body_of(const Value& function);
// The block that names the arguments of a native!, op! or function!.
Value specification_of(const Value& function);

}  // namespace parse
