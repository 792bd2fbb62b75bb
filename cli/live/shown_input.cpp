#include "cli/live/shown_input.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <thread>

#include "cli/options/options.hpp"
#include "cli/text/text.hpp"
#include "engine/value/memory.hpp"

namespace parse::cli::live {
namespace {

constexpr std::size_t megabyte = std::size_t{1} << 20;

// The more memory the editor holds, the longer it takes to start a task.
std::size_t most_held() {
  return std::clamp(memory_limit() / 4 / megabyte, std::size_t{1}, std::size_t{256}) * megabyte;
}

}  // namespace

ShownInput::ShownInput(const std::string& path)
    : name_(path == standard_input_operand ? "<stdin>" : path), path_(path) {
  const bool is_standard = path == standard_input_operand;
  io::File file = is_standard ? io::File::duplicate(STDIN_FILENO) : io::File::open(path, O_RDONLY);
  if (!file && errno == ENOENT)
    throw UsageError(concat("there is no file ", path, "; with --live every operand is a file, and -e gives rules"));
  if (!file) io::throw_system_fault(name_);
  if (isatty(file.descriptor()) != 0) throw UsageError("--live needs input: name a file, or give it a pipe");
  if (S_ISDIR(file.status().st_mode)) throw UsageError(concat(path, " is a folder, but --live shows files"));
  if (S_ISREG(file.status().st_mode) && !is_standard) return;
  pipe_ = std::move(file);
  path_ = standard_input_operand;
}

std::string ShownInput::state() const {
  if (!pipe_) return "";
  return size_ < most_held() ? "so far" : concat("in the first ", std::to_string(size_ / megabyte), " MB");
}

int ShownInput::descriptor() const { return size_ < most_held() ? pipe_.descriptor() : -1; }

void ShownInput::read_more() {
  if (size_ == held_.size() * megabyte) held_.emplace_back(megabyte, '\0');
  const std::size_t used = size_ % megabyte;
  const std::size_t size = pipe_.read(held_.back().data() + used, megabyte - used);
  size_ += size;
  if (size == 0) pipe_ = {};
}

void ShownInput::rewind() const {
  if (path_ != standard_input_operand) return;
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) io::throw_system_fault(name_);
  dup2(io::File(ends[0]).descriptor(), STDIN_FILENO);
  std::thread([this, into = io::File(ends[1])] {
    std::size_t left = size_;
    for (const std::string& chunk : held_) {
      if (io::write_fully(into.descriptor(), std::string_view(chunk).substr(0, left)) != 0) return;
      left -= std::min(left, megabyte);
    }
  }).detach();
}

}  // namespace parse::cli::live
