// Cuts and counts the lines of a mapped file, from copies where it can.
#include "io/input/mapped_text.hpp"

#include "engine/platform/platform.hpp"

namespace parse::io {

std::string_view MappedText::fetch(std::string_view part, ByteBuffer& buffer) const {
  std::call_once(sampled_, [this] { has_large_pages_ = platform::is_mapped_in_large_pages(file_->bytes()); });
  return has_large_pages_ ? part : file_->copy_of(part, buffer);
}

std::size_t MappedText::size_of_lines(std::string_view rest, std::size_t least) const {
  constexpr std::size_t long_line = 2048;
  if (least >= rest.size()) return rest.size();
  ByteBuffer copy;
  const std::string_view sample = fetch(rest.substr(least - 1, long_line), copy);
  const std::size_t cut = endings_.next_cut(sample, 0);
  return cut < sample.size() ? least - 1 + cut : endings_.next_cut(rest, least - 1);
}

std::size_t MappedText::line_at(const char* start) {
  const std::scoped_lock lock(mutex_);
  if (start >= counted_to_) {
    line_ += count_lines({counted_to_, start});
  } else {
    line_ -= count_lines({start, counted_to_});
  }
  counted_to_ = start;
  return line_;
}

std::size_t MappedText::count_lines(std::string_view part) {
  constexpr std::size_t most = std::size_t{64} << 10;
  // Where CR alone ends a line, a cut inside CRLF would count twice.
  if (endings_.lone_cr) return endings_.count(part);
  std::size_t lines = 0;
  for (std::size_t done = 0; done < part.size(); done += most) {
    lines += endings_.count(fetch(part.substr(done, most), counted_));
  }
  return lines;
}

}  // namespace parse::io
