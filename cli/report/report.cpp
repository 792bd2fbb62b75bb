// Draws a report: a heading that editors can jump to, the text or bytes around the spot, and notes.
#include "cli/report/report.hpp"

#include "cli/text/hex_dump.hpp"
#include "engine/scan/bytes.hpp"
#include "engine/value/literals.hpp"
#include "engine/value/utf8.hpp"
#include "io/formats/colors.hpp"
#include "io/formats/escape.hpp"

namespace parse::cli {
namespace {

constexpr std::size_t characters_before_spot = 60;
constexpr std::size_t characters_in_excerpt = 100;
constexpr std::string_view ellipsis = "...";

constexpr std::string_view bold = "\x1B[1m";
constexpr std::string_view red = "\x1B[1;31m";
constexpr std::string_view yellow = "\x1B[1;33m";
constexpr std::string_view blue = "\x1B[1;34m";
constexpr std::string_view cyan = "\x1B[1;36m";

// The line that holds a spot, split there.
struct SplitLine {
  std::string_view before;
  std::string_view after;
};

SplitLine split_line(const Spot& spot) {
  const std::string_view earlier = spot.text.substr(0, spot.offset);
  const std::string_view later = spot.text.substr(earlier.size());
  // With no separator before it, npos + 1 is the start of the text.
  return {earlier.substr(earlier.rfind(spot.separator) + 1), later.substr(0, later.find(spot.separator))};
}

std::string_view last_characters(std::string_view text, std::size_t count) {
  std::size_t start = text.size();
  for (; start > 0 && count > 0; --count) start -= decode_last(text.substr(0, start)).size;
  return text.substr(start);
}

class Renderer {
 public:
  Renderer(const Report& report, bool color) : report_(report), color_(color) {}

  std::string draw() {
    if (!report_.spot) {
      heading(report_.line ? ":" + std::to_string(*report_.line) : "");
    } else if (report_.spot->first_byte) {
      draw_bytes(*report_.spot);
    } else {
      draw_line(*report_.spot);
    }
    for (const std::string& note : report_.notes) text_ += concat("  ", io::escape_for_terminal(note).text, '\n');
    return std::move(text_);
  }

 private:
  std::string painted(std::string_view style, std::string_view text) const { return io::painted(style, text, color_); }

  std::string label() const {
    switch (report_.kind) {
      case Report::Kind::mismatch: return painted(red, "mismatch:");
      case Report::Kind::failure: return painted(red, "failed:");
      case Report::Kind::warning: return painted(yellow, "warning:");
      case Report::Kind::hint: return painted(cyan, "hint:");
      case Report::Kind::error: break;
    }
    return painted(red, "error:");
  }

  void heading(std::string_view position) {
    const std::string name = report_.name.empty() ? "parse" : io::escape_for_terminal(report_.name).text;
    text_ += concat(painted(bold, concat(name, position, ':')), ' ', label(), ' ',
                    io::escape_for_terminal(report_.message).text, '\n');
  }

  void excerpt_row(std::string_view margin, std::string_view text) {
    text_ += concat("  ", painted(blue, concat(margin, " |")), text.empty() ? "" : " ", text, '\n');
  }

  void pointer_row(std::size_t margin_width, std::size_t column, std::string_view pointer) {
    excerpt_row(std::string(margin_width, ' '), std::string(column, ' ') + painted(red, pointer));
  }

  void draw_line(const Spot& spot) {
    const LineAndColumn place = line_and_column(spot);
    const std::string number = std::to_string(place.line);
    heading(concat(':', number, ':', std::to_string(place.column)));
    if (!report_.excerpt) return;
    const SplitLine line = split_line(spot);

    // What one side does not need of its share goes to the other.
    const std::size_t after_count =
        count_characters(line.after.substr(0, size_of_characters(line.after, characters_in_excerpt)));
    const std::string_view before =
        last_characters(line.before, std::max(characters_before_spot, characters_in_excerpt - after_count));
    const std::string_view after =
        line.after.substr(0, size_of_characters(line.after, characters_in_excerpt - count_characters(before)));
    const io::Shown lead = io::escape_for_terminal(concat(before.size() < line.before.size() ? ellipsis : "", before));
    const io::Shown rest = io::escape_for_terminal(concat(after, after.size() < line.after.size() ? ellipsis : ""));
    excerpt_row(number, lead.text + rest.text);
    pointer_row(number.size(), lead.width, "^");
  }

  void draw_bytes(const Spot& spot) {
    const std::size_t position = *spot.first_byte + spot.offset;
    heading(concat(": offset ", std::to_string(position), " (0x", hexadecimal(position, 1), ')'));
    const std::size_t column = std::min(position % bytes_in_dump_row, spot.offset);
    const std::size_t start = spot.offset - column;
    if (start >= bytes_in_dump_row) dump_row(spot, start - bytes_in_dump_row);
    pointer_row(dump_row(spot, start), 3 * column, "^^");
  }

  // Gives the width of its margin.
  std::size_t dump_row(const Spot& spot, std::size_t start) {
    const std::string_view bytes = spot.text.substr(start, bytes_in_dump_row);
    const std::string margin = dump_offset(*spot.first_byte + start);
    excerpt_row(margin, bytes.empty() ? "" : dump_of(bytes));
    return margin.size();
  }

  const Report& report_;
  bool color_;
  std::string text_;
};

}  // namespace

LineAndColumn line_and_column(const Spot& spot) {
  const auto characters = static_cast<std::ptrdiff_t>(count_characters(split_line(spot).before));
  return {spot.first_line + count_byte(spot.text.substr(0, spot.offset), spot.separator),
          static_cast<std::size_t>(characters + spot.column_shift + 1)};
}

std::string render(const Report& report, bool color) { return Renderer(report, color).draw(); }

}  // namespace parse::cli
