// Lays lines of the log out through spdlog. Nothing else includes that library.
#include "cli/report/log.hpp"

#include <spdlog/pattern_formatter.h>

namespace parse::cli {

// spdlog's own sinks would drop what a full pipe does not take at once, so the console writes the line.
std::string log_line(std::string_view message) {
  spdlog::memory_buf_t line;
  spdlog::pattern_formatter("%n: %l: %v")
      .format({"parse", spdlog::level::info, {message.data(), message.size()}}, line);
  return {line.data(), line.size()};
}

}  // namespace parse::cli
