// Whatever is said on standard error, as data, and the one renderer that draws it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace parse::cli {

// A place in a text, which must outlive the report.
struct Spot {
  std::string_view text;  // from the start of a line
  std::size_t offset = 0;
  std::size_t first_line = 1;
  char separator = '\n';
  // For binary input, which has no lines: where `text` lies in its file.
  std::optional<std::size_t> first_byte = std::nullopt;
  std::ptrdiff_t column_shift = 0;  // where the text lacks part of the line
};

// Both count from 1, and columns count characters.
struct LineAndColumn {
  std::size_t line;
  std::size_t column;
};
LineAndColumn line_and_column(const Spot& spot);

struct Report {
  enum class Kind { error, mismatch, failure, warning, hint };

  Kind kind = Kind::error;
  std::string message;
  std::string name = {};                           // of the file, if one is concerned
  std::optional<std::size_t> line = std::nullopt;  // if only that is known of the place
  std::optional<Spot> spot = std::nullopt;
  bool excerpt = true;  // whether to show the text around the spot
  std::vector<std::string> notes = {};
};

// Whole lines, with nothing in them that could upset a terminal.
std::string render(const Report& report, bool color);

}  // namespace parse::cli
