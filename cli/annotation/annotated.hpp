// Draws a piece of input with its labels.
#pragma once

#include "cli/annotation/labels.hpp"
#include "io/output/output.hpp"

namespace parse::cli {

struct AnnotatedPiece {
  std::string_view input;
  Labels labels = {};
  std::size_t first_line = 1;
  std::size_t first_byte = 0;
  char separator = '\n';
  std::size_t width = 0;  // of the screen
  bool color = false;
};

// Each line, with its labels under it.
void write_annotated_text(AnnotatedPiece piece, io::Output& output);
// A hex dump that starts a row for each label.
void write_annotated_bytes(const AnnotatedPiece& piece, io::Output& output);

}  // namespace parse::cli
