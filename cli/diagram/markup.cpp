#include "cli/diagram/markup.hpp"

#include "engine/value/utf8.hpp"

namespace parse::cli::diagram {
namespace {

io::Shown character_markup(std::string_view bytes) {
  switch (decode(bytes).code) {
    case '<': return {"&lt;", 1};
    case '>': return {"&gt;", 1};
    case '&': return {"&amp;", 1};
    // XML has no way to write these two.
    case 0xFFFE: return {"\\uFFFE", 6};
    case 0xFFFF: return {"\\uFFFF", 6};
    default: return io::escape_for_terminal(bytes);
  }
}

}  // namespace

io::Shown as_markup(std::string_view bytes, std::size_t most_cells) {
  io::Shown shown;
  while (!bytes.empty()) {
    const std::size_t size = decode(bytes).size;
    const io::Shown next = character_markup(bytes.substr(0, size));
    if (shown.width + next.width > most_cells) return {shown.text + "…", shown.width + 1};
    shown.text += next.text;
    shown.width += next.width;
    bytes.remove_prefix(size);
  }
  return shown;
}

}  // namespace parse::cli::diagram
