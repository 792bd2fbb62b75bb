// Logs through spdlog. Nothing else includes that library.
#include "cli/report/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

namespace parse {

void write_log(std::string_view message) {
  // A logger of our own spares the registry and its default logger.
  static spdlog::logger logger = [] {
    spdlog::logger made("parse", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    made.set_pattern("%n: %l: %v");
    return made;
  }();
  logger.log(spdlog::level::info, spdlog::string_view_t(message.data(), message.size()));
}

}  // namespace parse
