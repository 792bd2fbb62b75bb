// The page that --diagram prints.
#pragma once

#include <string>
#include <string_view>

#include "engine/eval/runtime.hpp"

namespace parse::cli {

// HTML with a railroad diagram of the rules, and of each named block that they reach. Over `binary` input, a word that
// `set` fills is a count. Throws Error for a malformed rule.
std::string diagram_page(Runtime& runtime, const Value& rules, std::string_view title, bool binary);

}  // namespace parse::cli
