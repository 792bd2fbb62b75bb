// Standard output and standard error, kept in order with each other and with the progress line.
#pragma once

#include <mutex>
#include <string_view>

#include "cli/options/options.hpp"
#include "cli/report/report.hpp"
#include "io/output/output.hpp"

namespace parse::cli {

bool uses_color(ColorChoice choice, int descriptor);
// That of a usual one, if it is no terminal.
std::size_t terminal_width(int descriptor);
// About a run that found nothing.
bool wants_hints(const Options& options);

// Only `render` and `show_status` may be called by a thread whose turn it is not.
class Console {
 public:
  // What takes the place of standard output and error. `report` hears of each one that is rendered.
  struct Listener {
    io::Output::Drain output;
    io::Output::Drain error;
    std::function<void(const Report&)> report;
  };

  Console();
  explicit Console(Listener listener);
  void configure(const Options& options);

  io::Output& output() { return output_; }

  std::string render(const Report& report) const;
  // These flush the output first, and may throw what that does.
  void say(const Report& report) { write_error(render(report)); }
  void warn(std::string_view message, const std::string& input = {}) {
    say({.kind = Report::Kind::warning, .message = std::string(message), .name = input});
  }
  void write_error(std::string_view text);
  void log(std::string_view message);
  bool logs() const { return verbose_; }
  // For when the output may be beyond flushing.
  void write_last_error(std::string_view text);

  // Replaces the line that the next message will erase. An empty one erases it now.
  void show_status(std::string_view status);

 private:
  void erase_status();
  void put_error(std::string_view text) const;

  Listener listener_;
  io::Output output_;
  ColorChoice color_ = ColorChoice::automatic;
  bool verbose_ = false;
  std::mutex error_mutex_;
  bool shows_status_ = false;
};

}  // namespace parse::cli
