// Whether resolved code may be left out where nothing reads its result.
#pragma once

#include <functional>

#include "engine/code/expression.hpp"

namespace parse::code {

// `is_scratch` tells the words whose series nothing else can see, so that changing one is no effect.
bool only_gives_value(const Expressions& code, const std::function<bool(const Value&)>& is_scratch);

}  // namespace parse::code
