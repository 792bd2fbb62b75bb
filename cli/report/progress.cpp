// Words the progress line, and redraws it a few times a second once a run has passed one second.
#include "cli/report/progress.hpp"

#include <unistd.h>

#include <chrono>
#include <system_error>

#include "cli/text/text.hpp"
#include "engine/value/utf8.hpp"
#include "io/formats/escape.hpp"

namespace parse::cli {
namespace {

constexpr std::chrono::milliseconds first_drawing{1000};
constexpr std::chrono::milliseconds redrawing{200};

std::string megabytes(std::uint64_t bytes) {
  const std::uint64_t tenths = bytes / 100'000;
  return concat(std::to_string(tenths / 10), '.', std::to_string(tenths % 10), " MB");
}

// A line that wraps cannot be erased.
std::string fit_terminal(std::string_view text) {
  const std::size_t width = terminal_width(STDERR_FILENO);
  text = text.substr(0, size_of_characters(text, width));
  while (io::escape_for_terminal(text).width >= width) text.remove_suffix(decode_last(text).size);
  return io::escape_for_terminal(text).text;
}

}  // namespace

std::string progress_text(const Progress& progress, std::size_t seconds) {
  std::string text = concat("parse: ", std::to_string(seconds), " s, ", megabytes(progress.read.done));
  if (const std::uint64_t total = progress.read.total.value_or(0); total > 0) {
    text += concat(" of ", megabytes(total), " (", std::to_string(100 * progress.read.done / total), "%)");
  }
  text += " read, ";
  if (progress.files == 0 && progress.file > 0) text += concat("file ", std::to_string(progress.file), ' ');
  if (progress.files > 1)
    text += concat("file ", std::to_string(progress.file), '/', std::to_string(progress.files), ' ');
  return text + progress.name;
}

bool ProgressLine::is_wanted(const Options& options, bool writes_at_end) {
  if (isatty(STDERR_FILENO) == 0 || options.trace) return false;
  const auto& files = options.files;
  const bool reads_standard_input = std::find(files.begin(), files.end(), standard_input_operand) != files.end();
  if (reads_standard_input && isatty(STDIN_FILENO) != 0) return false;
  return isatty(STDOUT_FILENO) == 0 || writes_at_end || (options.in_place && !options.diff);
}

ProgressLine::ProgressLine(Console& console, std::function<Progress()> measure)
    : console_(console), measure_(std::move(measure)) {
  try {
    thread_ = std::thread([this] { draw_until_stopped(); });
  } catch (const std::system_error&) {
    // The run can do without.
  }
}

ProgressLine::~ProgressLine() {
  {
    const std::lock_guard lock(mutex_);
    stopped_ = true;
  }
  stop_.notify_one();
  if (thread_.joinable()) thread_.join();
  console_.show_status({});
}

void ProgressLine::draw_until_stopped() {
  const auto start = std::chrono::steady_clock::now();
  std::unique_lock lock(mutex_);
  for (auto delay = first_drawing; !stop_.wait_for(lock, delay, [this] { return stopped_; }); delay = redrawing) {
    const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(std::chrono::steady_clock::now() - start);
    console_.show_status(fit_terminal(progress_text(measure_(), static_cast<std::size_t>(seconds.count()))));
  }
}

}  // namespace parse::cli
