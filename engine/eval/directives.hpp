// Red's preprocessor, less its macros.
#pragma once

#include <functional>
#include <span>

#include "engine/eval/runtime.hpp"

namespace parse {

// Given the values from an #include on, adds the code that the first two stand for.
using Includer = std::function<void(std::span<const Value> directive, BudgetVector<Value>& code)>;

// Adds the items to `code` with their directives carried out. Nested blocks are changed in place. Without an includer,
// #include is left as it is. Throws Error.
void expand_directives(Runtime& runtime, std::span<const Value> items, BudgetVector<Value>& code,
                       const Includer& includer = {});
// The same for a whole block, in place.
Value expand_directives(Runtime& runtime, const Value& block);

// For a statement that ends in an issue and is not the last of its block. Throws Error if that issue is a directive,
// which would otherwise be passed over in silence. #include is exempt: outside a file it does nothing.
void reject_stray_directive(const Value& issue, bool stands_alone, const Value& following);

}  // namespace parse
