#include "io/input/cuts.hpp"

namespace parse::io {
namespace {

// Takes the last line off, and gives it without its ending.
std::string_view take_last_line(std::string_view& lines, const LineEndings& endings) {
  const std::string_view text = lines.substr(0, lines.size() - (endings.crlf && lines.ends_with("\r\n") ? 2 : 1));
  lines = text.substr(0, (endings.lone_cr ? text.find_last_of("\r\n") : text.rfind(endings.separator)) + 1);
  return text.substr(lines.size());
}

}  // namespace

std::size_t last_allowed_cut(std::string_view lines, const ReadOptions& options, const LineEndings& endings) {
  std::string_view line = take_last_line(lines, endings);
  for (std::size_t ahead = 1; !lines.empty(); ++ahead) {
    const std::size_t cut = lines.size();
    const std::string_view previous = take_last_line(lines, endings);
    if (ahead >= options.lines_ahead && (!options.may_begin_piece || options.may_begin_piece(previous, line)))
      return cut;
    line = previous;
  }
  return 0;
}

}  // namespace parse::io
