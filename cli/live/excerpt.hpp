// The part of the input around what is in view, as the rules see it. The editor never holds more of a file.
#pragma once

#include "cli/live/shown_input.hpp"
#include "cli/live/task.hpp"
#include "cli/report/report.hpp"
#include "engine/value/extent.hpp"
#include "io/input/input.hpp"

namespace parse::cli::live {

struct Excerpt {
  // How far it reaches from the offset that was asked for, or from the end if that comes first.
  static constexpr std::size_t before = std::size_t{32} << 10;
  static constexpr std::size_t after = std::size_t{96} << 10;

  static Excerpt of(const Message& message);
  Message as_message() const;
  Extent extent() const { return {begin, begin + text.size()}; }

  std::string text;
  std::size_t begin = 0;
  std::size_t first_line = 1;
  char separator = '\n';
  bool is_binary = false;
  bool reaches_end = false;
};

// These are for a task.
Excerpt read_excerpt(const ShownInput& input, io::ReadOptions options, std::size_t offset);
std::size_t offset_of(LineAndColumn place, const ShownInput& input, io::ReadOptions options);

// Calls `take(piece, offset)` with each piece, until that gives false.
void for_each_piece(const ShownInput& input, io::ReadOptions options,
                    const std::function<bool(const io::InputPiece&, std::size_t)>& take);

}  // namespace parse::cli::live
