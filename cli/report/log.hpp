// The log behind --verbose.
#pragma once

#include <string>
#include <string_view>

namespace parse::cli {

std::string log_line(std::string_view message);

}  // namespace parse::cli
