// The core of the predefined words is fixed. Every other one is an added word, which reserves nothing: a program that
// uses its name for something else behaves as if it were not there.
#pragma once

#include <string_view>

namespace parse {

// The name is that of a predefined word, in lower case.
bool is_core_word(std::string_view name);

}  // namespace parse
