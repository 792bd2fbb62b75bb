// How far an expression reaches, judged by what its words hold now and without evaluating it.
#pragma once

#include <optional>

#include "engine/eval/runtime.hpp"

namespace parse {

// The index just after the expression at `index`, both counted from the head. An operator with nothing after it is
// not part of the expression. Nothing if the block ends before the expression does, or if it starts with an operator.
std::optional<std::size_t> expression_end(Runtime& runtime, const Value& block, std::size_t index);

}  // namespace parse
