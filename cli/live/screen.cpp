#include "cli/live/screen.hpp"

#include "cli/text/text.hpp"
#include "engine/value/utf8.hpp"

namespace parse::cli::live {
namespace {

constexpr std::size_t least_width_for_results = 50;

struct Cursor {
  std::size_t row = 0;
  std::size_t column = 0;
};

// An offset at the end of a full row belongs to the next.
std::size_t row_with(std::span<const ScreenRow> rows, std::size_t offset) {
  return static_cast<std::size_t>(std::ranges::upper_bound(rows, offset, {}, &ScreenRow::begin) - rows.begin()) - 1;
}

std::vector<ScreenRow> rows_of_rules(std::string_view rules, std::size_t width) {
  std::vector<ScreenRow> rows{cut_row(rules, 0, width)};
  while (rows.back().end < rules.size()) rows.push_back(cut_row(rules, rows.back().next, width));
  return rows;
}

void draw_legend(const Pane& pane, const Findings& lighting) {
  std::size_t column = 0;
  for (const auto& [word, ink] : lighting.words) column = pane.put(0, column, concat(' ', word, ' '), ink) + 1;
}

// The row after them has a message, or the names of the lit words. Gives the number of all those rows.
std::size_t draw_rules(const Screen& screen, const Pane& pane, Cursor& cursor) {
  const Pane text = pane.columns(pane.put(0, 0, padded(concat(screen.mode, '>'), 7), Ink::strong));
  const std::vector<ScreenRow> rows = rows_of_rules(screen.rules, std::max<std::size_t>(text.width, 2) - 1);
  const std::size_t cursor_row = row_with(rows, screen.cursor);
  const std::size_t count = std::min(rows.size(), std::max<std::size_t>(pane.height / 3, 1));
  const std::size_t first = std::max(cursor_row + 1, count) - count;
  cursor = {text.top + cursor_row - first, text.left + rows[cursor_row].column_of(screen.cursor)};

  const std::optional<Fault>& fault = screen.of_run.in_rules;
  const std::size_t place = fault ? std::min(fault->offset, screen.rules.size()) : no_match;
  for (std::size_t row = 0; row < count; ++row)
    text.put(row, rows[first + row], [place](std::size_t offset) { return offset == place ? Ink::fault : Ink::plain; });
  const Pane below = text.rows(count, 3);
  if (fault) return count + below.put_message(rows[row_with(rows, place)].column_of(place), fault->message);
  const std::string& message = screen.of_run.fault.empty() ? screen.of_lighting.fault : screen.of_run.fault;
  if (!message.empty()) return count + below.put_wrapped(message, Ink::message);
  draw_legend(below, screen.of_lighting);
  return count + 1;
}

bool is_diff(std::string_view output) { return output.starts_with("--- ") && output.find("\n+++ ") != no_match; }

void draw_results(const Findings& findings, const Pane& pane) {
  const bool paints_changes = is_diff(findings.output);
  const std::size_t rows_for_output = findings.reports.empty() ? pane.height : pane.height / 2;
  std::string_view rest = findings.output;
  std::size_t row = 0;
  for (; !rest.empty() && row < rows_for_output; ++row) {
    const char sign = paints_changes ? rest.front() : ' ';
    const Ink ink = sign == '+' ? Ink::added : sign == '-' ? Ink::removed : sign == '@' ? Ink::faint : Ink::plain;
    // A value that is cut off must not look whole.
    const bool is_cut = cut_row(rest, 0, pane.width).end < std::min(rest.find('\n'), rest.size());
    const std::size_t end = pane.columns(0, pane.width - (is_cut ? 1 : 0)).put(row, 0, rest, ink);
    if (is_cut) pane.put(row, end, "…", Ink::faint);
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
  }
  // The excerpts of reports would not fit, and the input pane shows the same.
  for (const std::string_view line : split_at(findings.reports, '\n')) {
    const std::size_t after_margin = line.find_first_not_of(" 0123456789ABCDEF");
    const bool is_excerpt = line.starts_with("  ") && after_margin != no_match && line[after_margin] == '|';
    if (!is_excerpt) row += pane.rows(row).put_wrapped(line, Ink::faint);
  }
}

void draw_bar(const Pane& pane, std::string_view text) {
  pane.put(0, 0, std::string(pane.width, ' '), Ink::bar);
  pane.put(0, 1, text, Ink::bar);
}

void draw_status(const Screen& screen, const Pane& pane) {
  std::vector<std::string_view> keys{"Enter accept", "Esc quit",         "^T mode",
                                     "Tab complete", "PgUp/PgDn scroll", "^G end"};
  if (screen.has_other_files) keys.insert(keys.begin() + 3, "^N next file");
  draw_bar(pane, screen.status);
  const std::size_t taken = io::escape_for_terminal(screen.status).width + 4;
  while (!keys.empty() && taken + join_with(keys, "  ").size() > pane.width) keys.pop_back();
  const std::string text = join_with(keys, "  ");
  if (!keys.empty()) pane.put(0, pane.width - text.size() - 1, text, Ink::bar);
}

}  // namespace

void Screen::draw(Terminal& terminal) const {
  terminal.begin_frame();
  const Pane all{terminal, 0, 0, terminal.rows(), terminal.columns()};
  const Pane above_status = all.rows(0, std::max<std::size_t>(all.height, 2) - 1);
  Cursor place;
  const Pane after_rules = above_status.rows(draw_rules(*this, above_status, place));
  after_rules.put(0, 0, help, Ink::faint);

  const Pane panes = after_rules.rows(1);
  const std::size_t input_width = all.width < least_width_for_results ? all.width : all.width * 3 / 5;
  draw_bar(panes, input_name);
  const std::optional<Fault>& fault = of_run.in_input ? of_run.in_input : of_lighting.in_input;
  view.draw(panes.rows(1).columns(0, input_width), fault && !of_run.in_rules ? &*fault : nullptr);
  if (const Pane results = panes.columns(input_width + 2); results.width > 0 && results.height > 1) {
    results.put(0, 0, is_diff(of_run.output) ? "diff" : "output", Ink::bar);
    terminal.put_vertical_line(results.top + 1, input_width, results.height - 1);
    draw_results(of_run, results.rows(1));
  }
  draw_status(*this, all.rows(above_status.height));
  terminal.end_frame(place.row, place.column);
}

}  // namespace parse::cli::live
