// The formats `table` and `chart`. Rows are held as escaped cells between tabs until the widths are known.
#include <cmath>

#include "engine/value/number.hpp"
#include "io/formats/escape.hpp"
#include "io/formats/format.hpp"

namespace parse::io {
namespace {

constexpr std::size_t gutter = 2;
constexpr std::size_t shortest_longest_bar = 10;

// Each part ends with the mark.
template <typename Visit>
void for_each_part(std::string_view text, char mark, const Visit& visit) {
  for (std::size_t number = 0; !text.empty(); ++number) {
    const std::size_t end = std::min(text.find(mark), text.size());
    visit(text.substr(0, end), number);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
}

// The length of a row's bar, before it is scaled.
double height_of(std::string_view row) {
  const std::optional<Number> number = read_number(row.substr(row.rfind('\t') + 1));
  return number && std::isfinite(number->approximate()) ? std::max(number->approximate(), 0.0) : 0;
}

class AlignedFormat final : public Format {
 public:
  AlignedFormat(FormatContext& context, bool draws_bars) : Format(context), draws_bars_(draws_bars) {}

  void header(const Names& names) override { cells_->header(names); }

  void row(const Record& record) override {
    const std::size_t start = held_.buffer().size();
    held_context_.file_name = context().file_name;
    try {
      cells_->row(record);
    } catch (...) {
      held_.buffer().truncate(start);
      throw;
    }
  }

  void finish() override {
    // Later rows may have brought more names than the header that is held.
    Output header;
    FormatContext header_context{options(), header};
    make_shown_format(header_context)->header({held_context_.columns.value_or(std::vector<std::string>())});
    const std::string_view titles = header.buffer().view();
    const std::string_view rows =
        held_.buffer().view().substr(titles.empty() ? 0 : held_.buffer().view().find('\n') + 1);
    for_each_part(titles, '\n', [&](std::string_view row, std::size_t /*number*/) { measure(row, true); });
    for_each_part(rows, '\n', [&](std::string_view row, std::size_t /*number*/) { measure(row, false); });
    for_each_part(titles, '\n', [&](std::string_view row, std::size_t /*number*/) { write_aligned(row, false); });
    for_each_part(rows, '\n', [&](std::string_view row, std::size_t /*number*/) { write_aligned(row, draws_bars_); });
  }

 private:
  struct Column {
    std::size_t width = 0;
    std::ptrdiff_t numbers = 0;  // less the cells of other text
  };

  void measure(std::string_view row, bool is_header) {
    for_each_part(row, '\t', [&](std::string_view cell, std::size_t number) {
      if (number == columns_.size()) columns_.emplace_back();
      Column& column = columns_[number];
      column.width = std::max(column.width, escape_for_terminal(cell).width);
      if (!is_header && !is_missing(cell)) column.numbers += read_number(cell) ? 2 : -1;
    });
    if (!is_header) highest_ = std::max(highest_, height_of(row));
  }

  void write_aligned(std::string_view row, bool has_bar) {
    std::size_t written = 0;
    std::size_t edge = 0;  // at which the next column starts
    const auto write_at = [&](std::size_t place, std::string_view text) {
      for (; written < place && !text.empty(); ++written) buffer().append(' ');
      buffer().append(text);
    };
    for_each_part(row, '\t', [&](std::string_view cell, std::size_t number) {
      const Column& column = columns_[number];
      const std::size_t width = escape_for_terminal(cell).width;
      write_at(column.numbers > 0 ? edge + column.width - width : edge, cell);
      written += width;
      edge += column.width + gutter;
    });
    if (has_bar && highest_ > 0) {
      edge = 0;
      for (const Column& column : columns_) edge += column.width + gutter;
      write_at(edge, bar(height_of(row) / highest_, std::max(options().width, edge + shortest_longest_bar) - edge));
    }
    buffer().append('\n');
    output().end_record();
  }

  static std::string bar(double share, std::size_t room) {
    static constexpr std::array<std::string_view, 8> ends{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
    const auto eighths =
        static_cast<std::size_t>(std::max(std::round(share * static_cast<double>(8 * room)), share > 0 ? 1.0 : 0.0));
    std::string drawn;
    for (std::size_t cell = 0; cell < eighths / 8; ++cell) drawn += "█";
    return drawn += ends[eighths % 8];
  }

  const bool draws_bars_;
  Output held_;
  FormatContext held_context_{options(), held_};
  const std::unique_ptr<Format> cells_ = make_shown_format(held_context_);
  BudgetVector<Column> columns_;
  double highest_ = 0;
};

}  // namespace

std::unique_ptr<Format> make_table_format(FormatContext& context) {
  return std::make_unique<AlignedFormat>(context, false);
}
std::unique_ptr<Format> make_chart_format(FormatContext& context) {
  return std::make_unique<AlignedFormat>(context, true);
}

}  // namespace parse::io
