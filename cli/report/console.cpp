// Writes to standard error, and decides about colour.
#include "cli/report/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>
#include <utility>

#include "cli/report/log.hpp"
#include "cli/text/text.hpp"
#include "io/formats/escape.hpp"
#include "io/system/file.hpp"

namespace parse::cli {
namespace {

constexpr std::string_view erase_line = "\r\x1B[K";

std::string_view environment_value(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

bool uses_color(ColorChoice choice, int descriptor) {
  if (choice != ColorChoice::automatic) return choice == ColorChoice::always;
  return environment_value("NO_COLOR").empty() && environment_value("TERM") != "dumb" && isatty(descriptor) != 0;
}

std::size_t terminal_width(int descriptor) {
  constexpr std::size_t usual = 80;
  winsize size{};
  return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : usual;
}

bool wants_hints(const Options& options) { return !options.quiet || isatty(STDERR_FILENO) != 0; }

Console::Console() : output_(STDOUT_FILENO) {}
Console::Console(Listener listener) : listener_(std::move(listener)), output_(listener_.output) {}

// A failure has nowhere to be reported.
void Console::put_error(std::string_view text) const {
  if (listener_.error) return listener_.error(text);
  io::write_fully(STDERR_FILENO, text);
}

void Console::configure(const Options& options) {
  color_ = options.color;
  verbose_ = options.verbose;
}

std::string Console::render(const Report& report) const {
  if (listener_.report) listener_.report(report);
  return cli::render(report, uses_color(color_, STDERR_FILENO));
}

void Console::write_error(std::string_view text) {
  output_.flush();
  write_last_error(text);
}

void Console::write_last_error(std::string_view text) {
  const std::lock_guard lock(error_mutex_);
  erase_status();
  put_error(text);
}

void Console::log(std::string_view message) {
  if (!verbose_) return;
  output_.flush();
  const std::lock_guard lock(error_mutex_);
  erase_status();
  put_error(log_line(io::escape_for_terminal(message).text));
}

void Console::show_status(std::string_view status) {
  const std::lock_guard lock(error_mutex_);
  if (status.empty()) return erase_status();
  put_error(concat(erase_line, status));
  shows_status_ = true;
}

void Console::erase_status() {
  if (std::exchange(shows_status_, false)) put_error(erase_line);
}

}  // namespace parse::cli
