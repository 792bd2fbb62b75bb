// Labels stand to the right of the dump, with a bar for each one around them.
#include "cli/annotation/annotated.hpp"
#include "cli/text/hex_dump.hpp"
#include "io/formats/colors.hpp"
#include "io/formats/escape.hpp"

namespace parse::cli {
namespace {

class AnnotatedDump {
 public:
  AnnotatedDump(const AnnotatedPiece& piece, io::Output& output) : piece_(piece), output_(output) {}

  void write() {
    for (auto label = piece_.labels.begin(); label != piece_.labels.end(); ++label) {
      write_up_to(label->extent.begin);
      const auto next = label + 1;
      const bool has_inner = next != piece_.labels.end() && next->extent.begin < label->extent.end;
      write_row(has_inner ? next->extent.begin : label->extent.end, io::escape_for_terminal(label->text).text);
      open_ends_.push_back(label->extent.end);
    }
    write_up_to(piece_.input.size());
  }

 private:
  static constexpr std::size_t bytes_in_row = 8;  // which leaves the labels room in 80 columns
  static constexpr std::size_t most_bars = 16;

  void write_up_to(std::size_t stop) {
    while (true) {
      while (!open_ends_.empty() && open_ends_.back() <= position_) open_ends_.pop_back();
      if (position_ >= stop) return;
      write_row(open_ends_.empty() ? stop : std::min(stop, open_ends_.back()), "");
    }
  }

  // With as many of the bytes before `stop` as fit.
  void write_row(std::size_t stop, std::string_view name) {
    const std::string_view bytes = piece_.input.substr(position_, std::min(stop - position_, bytes_in_row));
    std::string label;
    for (std::size_t bars = std::min(open_ends_.size(), most_bars); bars > 0; --bars) label += "| ";
    label += name;
    if (name.empty() && !label.empty()) label.pop_back();
    std::string dump = dump_of(bytes, bytes_in_row);
    if (!label.empty())
      dump = padded(dump, 4 * bytes_in_row + 3) + io::painted(io::colors::separator, label, piece_.color);
    output_.write_line(
        concat(io::painted(io::colors::line_number, dump_offset(piece_.first_byte + position_), piece_.color), "  ",
               dump),
        '\n');
    position_ += bytes.size();
  }

  const AnnotatedPiece& piece_;
  io::Output& output_;
  std::size_t position_ = 0;
  std::vector<std::size_t> open_ends_;
};

}  // namespace

void write_annotated_bytes(const AnnotatedPiece& piece, io::Output& output) { AnnotatedDump(piece, output).write(); }

}  // namespace parse::cli
