// The log behind --verbose.
#pragma once

#include <string_view>

namespace parse {

// The logger is made on the first call.
void write_log(std::string_view message);

}  // namespace parse
