// Draws the editor: the rules, a line of help, the input beside the results, and a status line.
#pragma once

#include "cli/live/findings.hpp"
#include "cli/live/input_view.hpp"

namespace parse::cli::live {

struct Screen {
  void draw(Terminal& terminal) const;

  std::string_view mode;
  std::string_view rules;
  std::size_t cursor;
  std::string help;
  std::string input_name;
  std::string status;
  bool has_other_files;
  InputView& view;
  const Findings& of_run;
  const Findings& of_lighting;
};

}  // namespace parse::cli::live
